// The verdict rules: one claim against the trials of one cell.
#pragma once

#include "sketchlab/experiments/statistics/claim.h"

namespace sketchlab {

enum class Outcome { kPass, kFail, kInconclusive, kNotApplicable };

const char* to_text(Outcome outcome);

// Fewer trials than this say nothing about an expectation.
inline constexpr std::size_t kFewestForMean = 5;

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
  std::string statistic;             // what `observed` is: worst, mean, rms or quantile
  std::size_t uncounted = 0;         // trials that could lie on either side of the bound
  std::size_t exempt = 0;            // trials that miss the theorem's hypothesis
  double standard_error = kNoValue;  // of a mean or a root mean square
  double floor = kNoValue;           // no result whatever has a lower value
};

// Whether `judge` makes a test that could raise a false alarm.
bool is_statistical(const Claim& claim, const Evidence& evidence);

// `level` is this test's share of the run's false-alarm budget. An uncounted trial is taken to
// uphold the claim before that can fail, and keeps it from passing.
Verdict judge(const Claim& claim, Evidence evidence, double level);

}  // namespace sketchlab
