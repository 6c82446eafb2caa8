#include "sketchlab/experiments/statistics/verdict.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "sketchlab/experiments/statistics/distributions.h"
#include "sketchlab/experiments/statistics/mean_test.h"

namespace sketchlab {
namespace {

double allowance(const Claim& claim, double bound) {
  return claim.rounding + kMetricAccuracy * std::abs(bound);
}

// How far the value lies on the wrong side of the bound.
double excess(const Claim& claim, double value, double bound) {
  if (claim.relation == Relation::kEquals) return std::abs(value - bound);
  return claim.relation == Relation::kAtMost ? value - bound : bound - value;
}

bool exceeds(const Claim& claim, double value, double bound) {
  return !(excess(claim, value, bound) <= allowance(claim, bound));
}

void sort_worst_first(const Claim& claim, std::vector<Observation>& observations) {
  const auto badness = [&](const Observation& trial) {
    const double unit = std::abs(trial.bound) + claim.rounding;
    return std::pair(exceeds(claim, trial.value, trial.bound),
                     excess(claim, trial.value, trial.bound) / (unit > 0 ? unit : 1));
  };
  std::ranges::stable_sort(observations, std::greater<>(), badness);
}

void record(const Claim& claim, double observed, double bound, Verdict& verdict) {
  verdict.observed = observed;
  verdict.bound = bound;
  verdict.allowance = allowance(claim, bound);
  const bool above_rounding = std::abs(bound) > claim.rounding;
  if (above_rounding) verdict.tightness = observed / bound;
  if (std::isnan(claim.zero_answer)) return;
  // No error lies below zero, so that is where a lower bound stops saying anything.
  verdict.vacuous = claim.relation == Relation::kAtLeast
                        ? bound <= claim.rounding
                        : !exceeds(claim, claim.zero_answer, bound);
}

void decide(Verdict& verdict, Outcome outcome, std::string reason = "") {
  verdict.outcome = outcome;
  verdict.reason = std::move(reason);
}

void judge_every_trial(const Claim& claim, const Observation& worst, Verdict& verdict) {
  verdict.statistic = "worst";
  record(claim, worst.value, worst.bound, verdict);
  if (verdict.exceedances == 0) return decide(verdict, Outcome::kPass);
  decide(verdict, Outcome::kFail,
         fmt::format("{} of {} trials break the bound", verdict.exceedances.value_or(0),
                     verdict.trials));
}

void judge_tail(const Claim& claim, const std::vector<Observation>& sorted, Verdict& verdict) {
  const std::size_t events = verdict.exceedances.value_or(0);
  const auto expected = static_cast<std::size_t>(claim.delta * static_cast<double>(sorted.size()));
  const Observation& quantile = sorted[std::min(expected, sorted.size() - 1)];
  verdict.statistic = "quantile";
  record(claim, quantile.value, quantile.bound, verdict);
  verdict.p_value = binomial_upper_tail(sorted.size(), events, claim.delta);
  const std::string count = fmt::format("{} of {} trials break the bound, against delta = {:.3g}",
                                        events, sorted.size(), claim.delta);
  if (verdict.p_value <= verdict.level) return decide(verdict, Outcome::kFail, count);
  if (binomial_upper_tail(sorted.size(), sorted.size(), claim.delta) > verdict.level) {
    return decide(verdict, Outcome::kInconclusive,
                  fmt::format("too few trials: it takes {} to refute this",
                              std::ceil(std::log(verdict.level) / std::log(claim.delta))));
  }
  if (events <= expected) return decide(verdict, Outcome::kPass);
  decide(verdict, Outcome::kInconclusive, count + ", which is not significant");
}

// The quantity whose mean is tested: the metric itself, or its square in a unit that keeps it in
// the range of a double.
class Averaged {
 public:
  Averaged(const Claim& claim, const std::vector<Observation>& trials) : squared_(claim.squared) {
    for (const Observation& trial : trials) {
      unit_ = std::max({unit_, trial.value, trial.bound + claim.rounding});
    }
  }

  [[nodiscard]] double of(double value) const {
    return squared_ ? std::copysign(std::pow(value / unit_, 2), value) : value;
  }

  // In the metric's units again.
  [[nodiscard]] double mean(const std::vector<Observation>& trials,
                            double Observation::*field) const {
    std::vector<double> values(trials.size());
    std::ranges::transform(
        trials, values.begin(), [&](double value) { return of(value); }, field);
    const double average = summarize(std::move(values)).mean;
    return squared_ ? unit_ * std::sqrt(average) : average;
  }

 private:
  bool squared_;
  double unit_ = std::numeric_limits<double>::min();
};

// Each value falls short of its mean by at most that mean's distance from `least`, so Bernstein's
// inequality bounds the chance of this total shortfall.
double shortfall_p_value(const Claim& claim, const std::vector<Observation>& trials,
                         const Averaged& averaged) {
  double shortfall = 0;
  double variance = 0;
  double largest = 0;
  for (const Observation& trial : trials) {
    const double distance = averaged.of(trial.bound) - averaged.of(claim.least);
    shortfall +=
        averaged.of(trial.bound - allowance(claim, trial.bound)) - averaged.of(trial.value);
    variance += std::pow(claim.variation * distance, 2);
    largest = std::max(largest, distance);
  }
  if (!(shortfall > 0 && variance > 0)) return 1;
  return std::exp(-shortfall * shortfall / (2 * (variance + largest * shortfall / 3)));
}

void judge_expectation(const Claim& claim, const std::vector<Observation>& trials,
                       Verdict& verdict) {
  const Averaged averaged(claim, trials);
  const bool one_bound = std::ranges::all_of(
      trials, [&](const Observation& trial) { return trial.bound == trials.front().bound; });
  const double bound =
      one_bound ? trials.front().bound : averaged.mean(trials, &Observation::bound);
  verdict.statistic = claim.squared ? "rms" : "mean";
  record(claim, averaged.mean(trials, &Observation::value), bound, verdict);
  if (trials.size() < kFewestForMean) {
    return decide(verdict, Outcome::kInconclusive,
                  fmt::format("too few trials: an expectation takes {}", kFewestForMean));
  }
  // Each value is paired with its own bound.
  std::vector<double> values;
  double largest_shift = 0;
  for (const Observation& trial : trials) {
    const double shift = averaged.of(trial.bound) - averaged.of(bound);
    values.push_back(averaged.of(trial.value) - shift);
    largest_shift = std::max(largest_shift, shift);
  }
  const bool two_sided = claim.relation == Relation::kEquals;
  const double resolution = averaged.of(verdict.observed + allowance(claim, verdict.observed)) -
                            averaged.of(verdict.observed);
  const bool above = two_sided ? verdict.observed > bound : claim.relation == Relation::kAtMost;
  MeanTest test = above ? test_mean_at_most(values, averaged.of(bound + verdict.allowance),
                                            resolution, averaged.of(claim.least) - largest_shift)
                        : test_mean_at_least(values, averaged.of(bound - verdict.allowance),
                                             resolution, averaged.of(claim.greatest));
  if (!above && !std::isnan(claim.variation)) {
    test.p_value = shortfall_p_value(claim, trials, averaged);
  }
  if (claim.squared && one_bound && claim.relation == Relation::kAtMost) {
    // One huge square blinds the t-test. But no square is negative, which gives a second test.
    const MeanTest from_zero =
        test_mean_at_most(values, averaged.of(bound + verdict.allowance), resolution, 0);
    test.p_value = 2 * std::min(test.p_value, from_zero.p_value);
  }
  const double sides = two_sided ? 2 : 1;
  verdict.p_value = std::min(1.0, sides * test.p_value);
  if (verdict.p_value <= verdict.level) {
    return decide(verdict, Outcome::kFail,
                  fmt::format("the mean is significantly {} the {}",
                              verdict.observed > bound ? "above" : "below",
                              two_sided ? "claimed value" : "bound"));
  }
  if (two_sided && sides * test.student <= verdict.level) {
    return decide(verdict, Outcome::kInconclusive,
                  "the mean is far from the claimed value, but rare values could explain that");
  }
  if (two_sided || !exceeds(claim, verdict.observed, bound)) return decide(verdict, Outcome::kPass);
  decide(verdict, Outcome::kInconclusive, "the mean is beyond the bound, but not significantly");
}

}  // namespace

const char* to_text(ClaimKind kind) {
  return std::array{"always", "mean", "identity", "tail"}.at(static_cast<std::size_t>(kind));
}

const char* to_text(Relation relation) {
  return std::array{"at_most", "at_least", "equals"}.at(static_cast<std::size_t>(relation));
}

const char* to_text(Outcome outcome) {
  return std::array{"pass", "fail", "inconclusive", "not_applicable"}.at(
      static_cast<std::size_t>(outcome));
}

bool is_statistical(const Claim& claim, const Evidence& evidence) {
  return claim.kind != ClaimKind::kAlways && !evidence.deterministic;
}

Verdict judge(const Claim& claim, Evidence evidence, double level) {
  std::vector<Observation>& trials = evidence.observations;
  evidence.lost += std::erase_if(trials, [](const Observation& trial) {
    return !std::isfinite(trial.value) || !std::isfinite(trial.bound);
  });
  Verdict verdict{.trials = trials.size()};
  if (!trials.empty()) {
    sort_worst_first(claim, trials);
    verdict.worst_seed = trials.front().seed;
    verdict.exceedances = std::ranges::count_if(
        trials, [&](const Observation& trial) { return exceeds(claim, trial.value, trial.bound); });
    if (!is_statistical(claim, evidence)) {
      judge_every_trial(claim, trials.front(), verdict);
    } else {
      verdict.level = level;
      (claim.kind == ClaimKind::kTail ? judge_tail : judge_expectation)(claim, trials, verdict);
    }
  }
  if (verdict.outcome != Outcome::kFail && evidence.lost > 0) {
    decide(verdict, Outcome::kInconclusive,
           fmt::format("{} of {} trials failed or are missing", evidence.lost,
                       evidence.lost + trials.size()));
  }
  return verdict;
}

}  // namespace sketchlab
