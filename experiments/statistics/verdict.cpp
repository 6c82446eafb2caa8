#include "sketchlab/experiments/statistics/verdict.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "sketchlab/experiments/statistics/distributions.h"
#include "sketchlab/experiments/statistics/mean_test.h"

namespace sketchlab {
namespace {

// A noisy sample fails to reject almost any value. So an identity passes only within this factor,
// and with a standard error below this share of the mean.
constexpr double kFarthestPass = 3;
constexpr double kNoisiestPass = 0.5;

// A count that was zero throughout passes only if events this much likelier would have shown.
constexpr double kLikelierEvents = 100;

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
  verdict.floor = claim.floor;
  const bool above_rounding = std::abs(bound) > claim.rounding;
  if (above_rounding) verdict.tightness = observed / bound;
  verdict.vacuous = is_vacuous(claim, bound);
}

void decide(Verdict& verdict, Outcome outcome, std::string reason = "") {
  verdict.outcome = outcome;
  verdict.reason = std::move(reason);
}

void decide_too_fine(Verdict& verdict) {
  decide(verdict, Outcome::kInconclusive,
         fmt::format("the claim is finer than can be measured: rounding errors may reach {:.3g}",
                     verdict.allowance));
}

// Those that break the bound, or may do so under cover of the allowance.
std::size_t suspects(const Claim& claim, const std::vector<Observation>& trials) {
  return std::ranges::count_if(trials, [&](const Observation& trial) {
    return exceeds(claim, trial.value, trial.bound) || is_too_fine(claim, trial.value, trial.bound);
  });
}

void judge_every_trial(const Claim& claim, const Evidence& evidence, Verdict& verdict) {
  const Observation& worst = evidence.observations.front();
  verdict.statistic = "worst";
  record(claim, worst.value, worst.bound, verdict);
  if (verdict.exceedances > 0) {
    return decide(verdict, Outcome::kFail,
                  fmt::format("{} of {} trials break the bound", verdict.exceedances.value_or(0),
                              evidence.all_trials()));
  }
  if (suspects(claim, evidence.observations) > 0) return decide_too_fine(verdict);
  decide(verdict, Outcome::kPass);
}

// delta bounds the chance that the hypothesis holds and the bound breaks, so all trials are in the
// denominator.
void judge_tail(const Claim& claim, const Evidence& evidence, Verdict& verdict) {
  const std::vector<Observation>& sorted = evidence.observations;
  const std::size_t trials = evidence.all_trials();
  const std::size_t events = verdict.exceedances.value_or(0);
  const auto expected = static_cast<std::size_t>(claim.delta * static_cast<double>(trials));
  const Observation& quantile = sorted[std::min(expected, sorted.size() - 1)];
  verdict.statistic = "quantile";
  record(claim, quantile.value, quantile.bound, verdict);
  verdict.p_value = binomial_upper_tail(trials, events, claim.delta);
  const std::string count = fmt::format("{} of {} trials break the bound, against delta = {:.3g}",
                                        events, trials, claim.delta);
  if (verdict.p_value <= verdict.level) return decide(verdict, Outcome::kFail, count);
  if (binomial_upper_tail(trials, trials, claim.delta) > verdict.level) {
    return decide(verdict, Outcome::kInconclusive,
                  fmt::format("too few trials: it takes {} to refute this",
                              std::ceil(std::log(verdict.level) / std::log(claim.delta))));
  }
  if (events > expected) {
    return decide(verdict, Outcome::kInconclusive, count + ", which is not significant");
  }
  if (suspects(claim, sorted) > expected) return decide_too_fine(verdict);
  decide(verdict, Outcome::kPass);
}

// For a mean that differs from the claimed value, but not significantly.
void judge_unrefuted_identity(const Averages& averages, double student, bool about_zero,
                              Verdict& verdict) {
  const double ratio = averages.value / averages.bound;
  if (student <= verdict.level ||
      !(about_zero || (ratio <= kFarthestPass && ratio >= 1 / kFarthestPass))) {
    return decide(verdict, Outcome::kInconclusive,
                  "the mean is far from the claimed value, but rare values could explain that");
  }
  if (about_zero || !(averages.noise > kNoisiestPass)) return decide(verdict, Outcome::kPass);
  decide(verdict, Outcome::kInconclusive, "too few trials: the mean is uncertain by half its size");
}

void judge_mean_within_bound(const Claim& claim, Verdict& verdict) {
  const bool saw_no_event = claim.exact && verdict.observed == 0 && verdict.bound > 0;
  const double needed = std::ceil(-std::log(verdict.level) / (kLikelierEvents * verdict.bound));
  if (!saw_no_event || static_cast<double>(verdict.trials) >= needed) {
    return decide(verdict, Outcome::kPass);
  }
  decide(verdict, Outcome::kInconclusive,
         fmt::format("too few trials: so rare an event takes {}", needed));
}

void judge_expectation(const Claim& claim, const Evidence& evidence, Verdict& verdict) {
  const Averages averages = averages_of(claim, evidence.observations);
  const double mean = averages.value;
  const double bound = averages.bound;
  verdict.statistic = claim.squared ? "rms" : "mean";
  record(claim, mean, bound, verdict);
  verdict.standard_error = averages.noise * std::abs(mean) / (claim.squared ? 2 : 1);
  if (evidence.observations.size() < kFewestForMean) {
    return decide(verdict, Outcome::kInconclusive,
                  fmt::format("too few trials: an expectation takes {}", kFewestForMean));
  }
  const MeanTest test = test_expectation(claim, evidence, averages);
  const bool two_sided = claim.relation == Relation::kEquals;
  verdict.p_value = test.p_value;
  if (test.p_value <= verdict.level) {
    return decide(
        verdict, Outcome::kFail,
        fmt::format("the mean is significantly {} the {}", mean > bound ? "above" : "below",
                    two_sided ? "claimed value" : "bound"));
  }
  const bool beyond = exceeds(claim, mean, bound);
  // A signed metric can scatter widely about a mean of zero.
  const bool about_zero = two_sided && beyond && !claim.squared && !(claim.floor >= 0) &&
                          std::abs(bound) <= verdict.allowance;
  if (!about_zero && is_too_fine(claim, mean, bound)) return decide_too_fine(verdict);
  if (!beyond) return judge_mean_within_bound(claim, verdict);
  if (two_sided) return judge_unrefuted_identity(averages, test.student, about_zero, verdict);
  decide(verdict, Outcome::kInconclusive, "the mean is beyond the bound, but not significantly");
}

void account_for_every_trial(const Evidence& evidence, Verdict& verdict) {
  TrialCounts open = evidence.unknown;
  open.insert(evidence.understated.begin(), evidence.understated.end());
  if (evidence.lost > 0) open["failed or are missing"] = evidence.lost;
  verdict.uncounted = total_of(open);
  verdict.exempt = total_of(evidence.exempt);
  if (evidence.observations.empty() && evidence.lost == 0) {
    verdict.outcome = Outcome::kNotApplicable;
  } else if (verdict.uncounted > 0 && verdict.outcome != Outcome::kFail) {
    decide(verdict, Outcome::kInconclusive);
  }
  for (const TrialCounts& counts : {open, evidence.exempt}) {
    for (const auto& [cause, count] : counts) {
      verdict.reason += fmt::format("{}{} of {} trials {}", verdict.reason.empty() ? "" : "; ",
                                    count, evidence.all_trials(), cause);
    }
  }
}

}  // namespace

const char* to_text(Outcome outcome) {
  return std::array{"pass", "fail", "inconclusive", "not_applicable"}.at(
      static_cast<std::size_t>(outcome));
}

bool is_statistical(const Claim& claim, const Evidence& evidence) {
  return claim.kind != ClaimKind::kAlways && !evidence.deterministic &&
         !evidence.observations.empty();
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
      judge_every_trial(claim, evidence, verdict);
    } else {
      verdict.level = level;
      (claim.kind == ClaimKind::kTail ? judge_tail : judge_expectation)(claim, evidence, verdict);
    }
  }
  account_for_every_trial(evidence, verdict);
  return verdict;
}

}  // namespace sketchlab
