#include "sketchlab/experiments/statistics/summary.h"

#include <algorithm>
#include <cmath>

#include "sketchlab/experiments/statistics/distributions.h"

namespace sketchlab {
namespace {

double quantile(const std::vector<double>& sorted, double probability) {
  const double position = probability * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   position - static_cast<double>(below));
}

}  // namespace

Summary summarize(std::vector<double> values) {
  if (values.empty()) return {};
  std::ranges::sort(values);
  Summary summary{.trials = values.size(),
                  .min = values.front(),
                  .q05 = quantile(values, 0.05),
                  .median = quantile(values, 0.5),
                  .q95 = quantile(values, 0.95),
                  .max = values.back()};

  // Sums run over offsets from the median in units of the range: equal values then give exactly
  // their value, and no square overflows.
  const auto count = static_cast<double>(values.size());
  const double unit = summary.max > summary.min ? summary.max - summary.min : 1;
  double offset = 0;
  for (double& value : values) {
    value = (value - summary.median) / unit;
    offset += value;
  }
  offset /= count;
  summary.mean = summary.median + offset * unit;
  if (values.size() == 1) return summary;

  double squares = 0;
  for (const double value : values) squares += (value - offset) * (value - offset);
  summary.sd = unit * std::sqrt(squares / (count - 1));
  const double half_width = student_quantile(count - 1, 0.975) * summary.sd / std::sqrt(count);
  summary.ci_low = summary.mean - half_width;
  summary.ci_high = summary.mean + half_width;
  return summary;
}

}  // namespace sketchlab
