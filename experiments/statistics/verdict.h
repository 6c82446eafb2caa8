// The verdict rules: one claim against the trials of one cell.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sketchlab/experiments/statistics/summary.h"

namespace sketchlab {

enum class ClaimKind { kAlways, kMean, kIdentity, kTail };
enum class Relation { kAtMost, kAtLeast, kEquals };
enum class Outcome { kPass, kFail, kInconclusive, kNotApplicable };

const char* to_text(ClaimKind kind);
const char* to_text(Relation relation);
const char* to_text(Outcome outcome);

// Metrics are measured to this relative accuracy, so every bound is given that much room.
inline constexpr double kMetricAccuracy = 1e-6;

// Fewer trials than this say nothing about an expectation.
inline constexpr std::size_t kFewestForMean = 5;

struct Claim {
  ClaimKind kind = ClaimKind::kAlways;
  Relation relation = Relation::kAtMost;
  double delta = kNoValue;        // of a tail claim
  double rounding = 0;            // the absolute rounding error of the metric
  double zero_answer = kNoValue;  // the metric of an algorithm that returns zero
  // The expectation is that of the square. Bounds stay in the metric's units, as root mean squares.
  bool squared = false;
  // Where they are known, the least and greatest values that a sound algorithm can give.
  double least = kNoValue;
  double greatest = kNoValue;
  // If known, at most the deviation of the averaged quantity over its mean's distance from `least`.
  double variation = kNoValue;
};

struct Observation {
  std::uint64_t seed = 0;
  double value = 0;
  double bound = 0;  // if it varies, a claim on the expectation is about that of the bound too
};

struct Evidence {
  std::vector<Observation> observations;
  std::size_t lost = 0;        // trials that failed or have not run
  bool deterministic = false;  // all trials are copies of one, so no test is needed
};

struct Verdict {
  Outcome outcome = Outcome::kInconclusive;
  std::string reason;
  std::size_t trials = 0;
  double observed = kNoValue;
  double bound = kNoValue;
  double tightness = kNoValue;
  double allowance = kNoValue;
  std::optional<bool> vacuous;
  double p_value = kNoValue;
  double level = kNoValue;
  std::optional<std::size_t> exceedances;
  std::optional<std::uint64_t> worst_seed;
  std::string statistic;  // what `observed` is: worst, mean, rms or quantile
};

// Whether `judge` makes a test that could raise a false alarm.
bool is_statistical(const Claim& claim, const Evidence& evidence);

// `level` is this test's share of the run's false-alarm budget.
Verdict judge(const Claim& claim, Evidence evidence, double level);

}  // namespace sketchlab
