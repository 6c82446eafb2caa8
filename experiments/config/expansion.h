// Multiplies out the axes of one entry under `matrices` or `algorithms`.
#pragma once

#include <set>

#include "sketchlab/experiments/config/resolution.h"

namespace sketchlab {

inline constexpr std::size_t kMostCells = 1'000'000;

struct Expansion {
  const Declaration& declaration;
  const Node& entry;
  const Node* sweep = nullptr;  // for the parameters that the entry does not set
  Constants constants;
  const Node* matrix = nullptr;  // its entry, for the problem's parameters that neither sets
};

// The numbers among a matrix's arguments, as matrix_rate and so on.
Constants matrix_constants(const Arguments& arguments);

// Every distinct combination, the first declared parameter changing slowest. A parameter whose
// condition does not hold is left out. The nodes that gave a value are added to `used`.
std::vector<Arguments> expand(const Expansion& expansion, std::set<const Node*>& used);

// The entry may have `own_keys` and the parameters of these declarations.
void require_known_parameters(const Node& entry,
                              const std::vector<const Declaration*>& declarations,
                              std::vector<std::string> own_keys);

// Refuses a setting that no combination took because its condition never held.
void require_used(const Node& setting, const std::vector<const Declaration*>& declarations,
                  const std::set<const Node*>& used);

// The values that differ from their defaults, by name, so that neither the order of keys nor a
// parameter added in a later release changes it.
std::string canonical_text(const Arguments& arguments);

}  // namespace sketchlab
