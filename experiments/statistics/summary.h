#pragma once

#include <cstddef>
#include <limits>
#include <vector>

namespace sketchlab {

// Stands for "no value" in memory, as an empty field does in a table.
inline constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

struct Summary {
  std::size_t trials = 0;
  double mean = kNoValue;
  double sd = kNoValue;  // with divisor trials - 1
  double min = kNoValue;
  double q05 = kNoValue;  // quantiles interpolate linearly between order statistics
  double median = kNoValue;
  double q95 = kNoValue;
  double max = kNoValue;
  double ci_low = kNoValue;  // Student's 95% interval for the mean
  double ci_high = kNoValue;
};

// Of finite values. The result does not depend on their order.
Summary summarize(std::vector<double> values);

}  // namespace sketchlab
