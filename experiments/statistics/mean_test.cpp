#include "sketchlab/experiments/statistics/mean_test.h"

#include <algorithm>
#include <cmath>

#include "sketchlab/experiments/statistics/distributions.h"
#include "sketchlab/experiments/statistics/summary.h"

namespace sketchlab {
namespace {

constexpr double kRangesBelow = 1;
constexpr double kRangesAbove = 3;

// The largest sum of log(1 + stake * gain) for a stake in 0 .. 1, where every gain exceeds -1.
// The sum is concave, so bisection on its slope finds the top.
double best_log_wealth(const std::vector<double>& gains) {
  double low = 0;
  double high = 1;
  for (int step = 0; step < 50; ++step) {
    const double stake = (low + high) / 2;
    double slope = 0;
    for (const double gain : gains) slope += gain / (1 + stake * gain);
    (slope > 0 ? low : high) = stake;
  }
  double wealth = 0;
  for (const double gain : gains) wealth += std::log1p(low * gain);
  return wealth;
}

double p_at_most(std::vector<double> values, double bound, double resolution, double ranges) {
  const Summary sample = summarize(values);
  const auto count = static_cast<double>(sample.trials);
  if (sample.mean <= bound) return 1;
  const double t = (sample.mean - bound) / sample.sd * std::sqrt(count);
  const double student = student_upper_tail(count - 1, t);

  // Equal values may be the common outcome of a discrete law. They show no range, so their own
  // size stands in for it.
  const double range = sample.max - sample.min;
  const double spread =
      range > resolution ? range : std::max(std::abs(sample.mean), std::abs(bound));
  const double largest_loss = bound - (sample.min - ranges * spread);
  if (largest_loss <= 0) return student;
  for (double& value : values) value = (value - bound) / largest_loss;
  return std::max(student, std::exp(-best_log_wealth(values)));
}

}  // namespace

double p_mean_at_most(const std::vector<double>& values, double bound, double resolution) {
  return p_at_most(values, bound, resolution, kRangesBelow);
}

double p_mean_at_least(const std::vector<double>& values, double bound, double resolution) {
  std::vector<double> mirrored = values;
  for (double& value : mirrored) value = -value;
  return p_at_most(std::move(mirrored), -bound, resolution, kRangesAbove);
}

}  // namespace sketchlab
