// What a config leaves to the search: `{search: [low, high]}` and `decay: search`.
#pragma once

#include "sketchlab/experiments/config/node.h"
#include "sketchlab/experiments/tasks/registry.h"

namespace sketchlab::search {

// The optimiser sees it as the unit interval. Over a wide range of sizes that scale is logarithmic.
struct Interval {
  std::string name;
  double low;
  double high;
  bool is_whole;

  [[nodiscard]] double at(double coordinate) const;
  [[nodiscard]] double coordinate_of(double value) const;
};

struct Unknowns {
  std::vector<Interval> intervals;
  // For each free spectrum, the keys that lead from a matrix entry to the one nested in it.
  std::vector<std::vector<std::string>> spectra;
};

// Puts a placeholder for each unknown. That is a scalar, which planning reads like any other, with
// one child that holds the unknown's position. So it is still known in a copy of part of the
// config.
Unknowns mark_unknowns(Node& config, const Registry& registry);

// Each placeholder of a number, and each matrix entry with a free spectrum, with that position.
using UnknownVisitor = std::function<void(Node&, std::size_t)>;
void for_each_number(Node& config, const UnknownVisitor& visit);
void for_each_spectrum(Node& config, const UnknownVisitor& visit);

// The shortest text that a config reads as this number.
std::string number_text(double value);

// To that many significant digits, and a number of steps in the last of them.
double rounded(double value, int digits, int steps = 0);

}  // namespace sketchlab::search
