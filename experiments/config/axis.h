#pragma once

#include "sketchlab/experiments/config/node.h"

namespace sketchlab {

inline constexpr std::size_t kLongestAxis = 10'000'000;

// A single value, or the values of a list, in which ranges may stand too. A repeat is refused.
// With `whole`, a geometric range is rounded to integers and its repeats are dropped.
std::vector<Node> axis_values(const Node& node, const std::string& what, bool whole);

// A count n for 1..n, a list, or a range.
std::vector<std::uint64_t> read_seeds(const Node& node);

}  // namespace sketchlab
