// From the entries of a config to checked arguments, with their axes multiplied out.
#pragma once

#include <map>
#include <set>

#include "sketchlab/experiments/config/plan.h"

namespace sketchlab {

inline constexpr std::size_t kLongestAxis = 10'000'000;

// A single value, or the values of a list, in which ranges may stand too. A repeat is refused.
// With `whole`, a geometric range is rounded to integers and its repeats are dropped.
std::vector<Node> axis_values(const Node& node, const std::string& what, bool whole,
                              bool may_repeat = false);

// The same as that parameter takes them. A zipped axis may repeat a value.
std::vector<Node> written_values(const Parameter& parameter, const Node& node, bool is_zipped);

// A count n for 1..n, a list, or a range.
std::vector<std::uint64_t> read_seeds(const Node& node);

// From one written value for each parameter to checked arguments.
struct Setting {
  const Parameter* parameter;
  const Node* value;
  std::size_t written = 0;  // as in an Argument
};

// What formulas may use besides the parameters.
struct Context {
  Constants variables;  // the user's, which hide parameters of their names
  Constants constants;  // of the matrix, which do not
  std::vector<UserFunction> functions;
  std::set<std::string>* used = nullptr;           // if set, it gets the variables that are read
  std::function<NestedEntry(const Node&)> nested;  // reads a matrix entry that stands for a file
};

// Formulas may use each other's values in any order, but not in a circle.
Arguments resolve(const std::vector<Setting>& settings, const Context& context);

// Multiplies out the axes of one entry under `matrices` or `algorithms`.
inline constexpr std::size_t kMostCells = 1'000'000;

struct Expansion {
  const Declaration& declaration;
  const Node& entry;
  const Node* sweep = nullptr;  // for the parameters that the entry does not set
  Context context;
  const Node* matrix = nullptr;  // its entry, for the problem's parameters that neither sets
  std::map<std::string, std::size_t> positions;  // in the zipped axes of `sweep`
  std::set<std::string> withheld;                // the axes of `sweep` that do not reach this entry
};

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

// An entry with `file` and its keys, where an algorithm takes a file.
NestedEntry nested_file(const Node& entry);

// Multiplies out one entry under `matrices`, with the matrices nested in it.
struct MatrixRecipe {
  const Generator* generator;
  Arguments arguments;  // the generator's, and then the task's
};

std::vector<MatrixRecipe> expand_matrix_entry(const Node& entry, Plan& plan,
                                              const Registry& registry, const Context& context);

}  // namespace sketchlab
