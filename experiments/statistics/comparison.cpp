#include "sketchlab/experiments/statistics/comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "sketchlab/experiments/statistics/distributions.h"
#include "sketchlab/experiments/statistics/verdict.h"

namespace sketchlab {
namespace {

using Errors = std::vector<SeededError>;

// The shares of the level.
constexpr double kShiftShare = 0.5;
constexpr double kTailShare = 0.4;
constexpr double kCollapseShare = 0.1;

constexpr double kSignsOverNormal = 3.18;

struct Sign {
  double p_value = 1;  // over its test's share
  std::string text;
};

struct Pair {
  double base;
  double candidate;
  std::uint64_t seed;  // the candidate's
};

// Equal seeds first, then the rest in order.
std::vector<Pair> paired(const Errors& base, const Errors& candidate) {
  std::map<std::uint64_t, double> unused;
  for (const SeededError& one : base) unused.emplace(one.seed, one.value);
  std::vector<Pair> pairs;
  Errors rest;
  for (const SeededError& one : candidate) {
    if (const auto same = unused.extract(one.seed)) {
      pairs.push_back({same.mapped(), one.value, one.seed});
    } else {
      rest.push_back(one);
    }
  }
  auto other = unused.begin();
  for (std::size_t i = 0; i < rest.size() && other != unused.end(); ++i, ++other) {
    pairs.push_back({other->second, rest[i].value, rest[i].seed});
  }
  return pairs;
}

// Errors at rounding level are all alike, and zero gets a logarithm.
class Resolution {
 public:
  Resolution(double rounding, const std::vector<Pair>& pairs) : floor_(rounding) {
    if (floor_ > 0) return;
    for (const Pair& pair : pairs) floor_ = std::max({floor_, pair.base, pair.candidate});
    floor_ = std::max(1e-16 * floor_, std::numeric_limits<double>::min());
  }

  [[nodiscard]] double margin(double value) const { return floor_ + kMetricAccuracy * value; }
  [[nodiscard]] bool equal(double x, double y) const {
    return std::abs(x - y) <= margin(std::max(x, y));
  }
  [[nodiscard]] double log(double value) const { return std::log(std::max(value, floor_)); }

 private:
  double floor_;
};

double shift_p_value(const std::vector<double>& logs, double sign, double allowed) {
  double sum = 0;
  double squares = 0;
  for (const double one : logs) {
    sum += sign * one - allowed;
    squares += std::pow(sign * one - allowed, 2);
  }
  return sum > 0 ? kSignsOverNormal * normal_upper_tail(sum / std::sqrt(squares)) / kShiftShare : 1;
}

// How far the mean of D must lie past the tolerance for that chance.
double shift_margin(double deviation, double pairs, double chance) {
  const double z = normal_upper_quantile(chance / kSignsOverNormal);
  return z * z < pairs ? z * deviation / std::sqrt(pairs - z * z) : HUGE_VAL;
}

// The first is the number of the candidate's values, so that it sees a complete separation.
std::vector<std::size_t> tail_sizes(std::size_t count) {
  std::vector<std::size_t> sizes{count};
  while (sizes.back() >= 12) sizes.push_back(sizes.back() / 2);
  return sizes;
}

// The candidate is credited with the tolerance and with rounding, so no tie counts against it.
Sign heavier_tail(const Errors& base, const Errors& candidate, const Resolution& resolution,
                  double tolerance) {
  std::vector<std::pair<double, bool>> pooled;
  for (const SeededError& one : base) pooled.emplace_back(one.value, false);
  for (const SeededError& one : candidate) {
    pooled.emplace_back(one.value / (1 + tolerance) - 2 * resolution.margin(one.value), true);
  }
  std::ranges::sort(pooled, std::greater<>());
  const std::vector<std::size_t> sizes = tail_sizes(candidate.size());
  Sign strongest;
  for (const std::size_t size : sizes) {
    const std::size_t own =
        std::count_if(pooled.begin(), pooled.begin() + static_cast<std::ptrdiff_t>(size),
                      [](const auto& one) { return one.second; });
    const double p_value = hypergeometric_upper_tail(pooled.size(), candidate.size(), size, own) *
                           static_cast<double>(sizes.size()) / kTailShare;
    if (p_value >= strongest.p_value) continue;
    strongest = {p_value, fmt::format("a heavier tail: {} of the {} largest errors of both are the "
                                      "candidate's",
                                      own, size)};
  }
  return strongest;
}

// One value that beats all of the base is an algorithm that has converged.
Sign collapsed_spread(const std::vector<Pair>& pairs, const Resolution& resolution) {
  const double value = pairs.front().candidate;
  double others = 0;
  bool beaten = false;
  for (const Pair& pair : pairs) {
    if (!resolution.equal(pair.candidate, value)) return {};
    if (resolution.equal(pair.base, value)) continue;
    ++others;
    beaten = beaten || pair.base < value;
  }
  if (!beaten) return {};
  return {std::exp2(1 - others) / kCollapseShare, "every seed gives the same error"};
}

double population_deviation(std::vector<double> values) {
  const auto count = static_cast<double>(values.size());
  return count > 1 ? summarize(std::move(values)).sd * std::sqrt(1 - 1 / count) : 0;
}

}  // namespace

Comparison compare_errors(const Errors& base, const Errors& candidate,
                          const ComparisonOptions& options) {
  const std::vector<Pair> pairs = paired(base, candidate);
  const Resolution resolution(options.rounding, pairs);
  std::vector<double> logs;
  std::vector<double> base_logs;
  for (const Pair& pair : pairs) {
    base_logs.push_back(resolution.log(pair.base));
    const bool equal = resolution.equal(pair.base, pair.candidate);
    logs.push_back(equal ? 0 : resolution.log(pair.candidate) - base_logs.back());
  }
  const double mean = summarize(logs).mean;
  Comparison found{.differs = std::ranges::any_of(logs, [](double one) { return one != 0; }),
                   .ratio = std::exp(mean),
                   .worst_seed = std::ranges::max(candidate, {}, &SeededError::value).seed,
                   .pairs = pairs.size(),
                   .deviation = population_deviation(logs),
                   .unpaired_deviation = std::sqrt(2) * population_deviation(base_logs)};
  const double allowed = std::log1p(options.tolerance);
  const double margin =
      options.deterministic
          ? 0
          : shift_margin(found.deviation, static_cast<double>(pairs.size()), 0.025);
  found.low = std::exp(mean - margin);
  found.high = std::exp(mean + margin);
  if (!found.differs) return found;
  if (options.deterministic) {
    found.p_worse = mean > allowed ? 0 : 1;
    found.p_better = mean < -allowed ? 0 : 1;
    found.sign = "a deterministic result has changed";
    return found;
  }
  // A shift fills the tail too, so it is named wherever it is plain.
  const Sign shift{shift_p_value(logs, 1, allowed), "larger errors"};
  const Sign tail = heavier_tail(base, candidate, resolution, options.tolerance);
  const Sign collapse = collapsed_spread(pairs, resolution);
  const std::array signs{shift, tail, collapse};
  const Sign strongest = std::ranges::min(signs, {}, &Sign::p_value);
  found.p_worse = std::min(1.0, strongest.p_value);
  found.sign = (collapse.p_value < 1e-3 ? collapse : shift.p_value < 1e-3 ? shift : strongest).text;
  found.p_better = std::min({1.0, shift_p_value(logs, -1, allowed),
                             heavier_tail(candidate, base, resolution, options.tolerance).p_value});
  return found;
}

double detectable_ratio(const Comparison& comparison, double deviation, double tolerance,
                        double level) {
  const std::size_t count = comparison.pairs;
  const auto pairs = static_cast<double>(count);
  const double by_shift = shift_margin(deviation, pairs, kShiftShare * level) +
                          normal_upper_quantile(0.2) * deviation / std::sqrt(pairs);
  // Two normal samples separate once they lie 2 sqrt(2 log n) of their deviations apart.
  const double separation = hypergeometric_upper_tail(2 * count, count, count, count) *
                            static_cast<double>(tail_sizes(count).size()) / kTailShare;
  const double by_tail = separation <= level
                             ? 2 * std::sqrt(std::log(pairs)) * comparison.unpaired_deviation
                             : HUGE_VAL;
  return (1 + tolerance) * std::exp(std::min(by_shift, by_tail));
}

}  // namespace sketchlab
