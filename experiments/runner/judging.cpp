#include "sketchlab/experiments/runner/judging.h"

#include <algorithm>
#include <cmath>

namespace sketchlab {
namespace {

// A judgement that is either settled, or waits for its level with a claim and its evidence.
struct Hearing {
  Judgement judgement;
  std::optional<Claim> claim;
  Evidence evidence;

  Hearing settled(Outcome outcome, std::string reason) && {
    judgement.verdict = {.outcome = outcome, .reason = std::move(reason)};
    return std::move(*this);
  }
};

std::optional<std::size_t> metric_index(const Plan& plan, const std::string& metric) {
  const auto found = std::ranges::find(plan.metrics, metric);
  if (found == plan.metrics.end()) return std::nullopt;
  return found - plan.metrics.begin();
}

Hearing prepare_hearing(const Plan& plan, const Results& results, Judgement judgement) {
  Hearing hearing{std::move(judgement)};
  const auto not_applicable = [&](const std::string& reason) {
    return std::move(hearing).settled(Outcome::kNotApplicable, reason);
  };
  const Cell& cell = plan.cells[hearing.judgement.cell];
  const Guarantee& guarantee = *hearing.judgement.guarantee;
  const std::string metric = hearing.judgement.metric;
  if (cell.skipped()) return not_applicable("skipped: " + cell.outlook.skip_reason);
  const std::optional<std::size_t> measured = metric_index(plan, metric);
  if (!measured) return not_applicable("needs the metric " + metric);
  const std::optional<Facts>& facts = results.facts[cell.matrix];
  if (!facts) {
    return std::move(hearing).settled(Outcome::kInconclusive, "the matrix has no reference");
  }

  const Case situation{cell.variant, plan.matrix_of(cell).shape, *facts, plan.metrics,
                       &plan.matrix_of(cell).arguments};
  const Bound bound = guarantee.bound(situation, metric);
  if (!bound.unmet.empty()) return not_applicable(bound.unmet);
  if (bound.column.empty() && std::isnan(bound.value)) return not_applicable(kNeedsMoreReference);
  const std::optional<std::size_t> column = metric_index(plan, bound.column);
  if (!bound.column.empty() && !column) return not_applicable("needs the metric " + bound.column);
  const std::optional<std::size_t> varying = metric_index(plan, bound.variation_column);
  if (!bound.variation_column.empty() && !varying) {
    return not_applicable("needs the metric " + bound.variation_column);
  }
  double variation = bound.variation;
  hearing.judgement.delta = bound.delta;
  hearing.judgement.constants = bound.constants;
  hearing.judgement.bound_metric = bound.column;
  hearing.judgement.kind = bound.kind;

  Evidence& evidence = hearing.evidence;
  evidence.deterministic = cell.outlook.deterministic;
  std::string unmet;
  evidence.observations.reserve(plan.seeds.size());
  for (std::size_t i = 0; i < plan.seeds.size(); ++i) {
    const StoredTrial trial = results.at(hearing.judgement.cell, i);
    const std::span<const double> values = trial.values;
    if (trial.status != Status::kOk) {
      ++evidence.lost;
    } else if (std::isnan(values[*measured])) {
      unmet = metric + " has no value here";
    } else if (column &&
               (std::isnan(values[*column]) || std::isnan(bound.of_column(values[*column])))) {
      const bool withheld = cell.variant.method->external && std::isnan(values[*column]);
      unmet = withheld || bound.unmet_in_trial.empty() ? bound.column + " has no value here"
                                                       : bound.unmet_in_trial;
    } else {
      evidence.observations.push_back(
          {plan.seeds[i], guarantee.squared ? std::abs(values[*measured]) : values[*measured],
           column ? bound.of_column(values[*column]) : bound.value});
      if (varying) {
        variation =
            std::fmax(variation, std::isnan(values[*varying]) ? HUGE_VAL : values[*varying]);
      }
    }
  }
  if (evidence.observations.empty() && evidence.lost == 0) return not_applicable(unmet);
  const MetricScale scale = plan.task->scale(situation, metric);
  hearing.claim = {.kind = bound.kind.value_or(guarantee.kind),
                   .relation = guarantee.relation,
                   .delta = bound.delta,
                   .rounding = scale.rounding + bound.rounding,
                   .zero_answer = scale.zero_answer,
                   .squared = guarantee.squared,
                   .least = bound.least,
                   .greatest = bound.greatest,
                   .variation = variation};
  return hearing;
}

}  // namespace

std::vector<Judgement> judge_results(const Plan& plan, const Results& results) {
  std::vector<Judgement> judgements;
  for (std::size_t cell = 0; cell < plan.cells.size(); ++cell) {
    for (const Guarantee* guarantee : plan.guarantees(plan.cells[cell])) {
      for (const std::string& metric : guarantee->metrics) {
        judgements.push_back({cell, guarantee, metric});
      }
    }
  }
  // The evidence is gathered twice, so that it is never all in memory.
  const auto tests = std::ranges::count_if(judgements, [&](const Judgement& judgement) {
    const Hearing hearing = prepare_hearing(plan, results, judgement);
    return hearing.claim && is_statistical(*hearing.claim, hearing.evidence);
  });
  const double level = plan.alpha / std::max(1.0, static_cast<double>(tests));
  for (Judgement& judgement : judgements) {
    Hearing hearing = prepare_hearing(plan, results, judgement);
    judgement = std::move(hearing.judgement);
    if (hearing.claim)
      judgement.verdict = judge(*hearing.claim, std::move(hearing.evidence), level);
  }
  return judgements;
}

}  // namespace sketchlab
