#include "sketchlab/experiments/runner/judging.h"
#include "sketchlab/experiments/store/derived.h"

#include <algorithm>
#include <cmath>

namespace sketchlab {
namespace {

bool is_theorem(const Plan& plan, const Judgement& judgement) {
  return find_named(plan.task->guarantees, judgement.guarantee->name) == judgement.guarantee;
}

// One for each draw of the cell's matrix that has its reference.
std::vector<std::optional<Bound>> bounds_of(const Plan& plan, const Results& results,
                                            const Judgement& judgement) {
  const Cell& cell = plan.cells[judgement.cell];
  const PlannedMatrix& matrix = plan.matrix_of(cell);
  const Constants constants =
      is_theorem(plan, judgement) ? Constants() : plan.constants(matrix, cell.assignment);
  std::vector<std::optional<Bound>> bounds(matrix.per_trial ? plan.seeds.size() : 1);
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    if (const std::optional<Facts>& facts = results.facts_of(judgement.cell, i)) {
      bounds[i] = judgement.guarantee->bound(
          {cell.variant, matrix.shape, *facts, plan.metrics, &constants, judgement.index},
          judgement.metric);
    }
  }
  return bounds;
}

bool applies(const Bound& bound) {
  return bound.unmet.empty() && !(bound.column.empty() && std::isnan(bound.value));
}

// A guarantee holds for each matrix, and so over all of them with the weakest of their terms.
// Empty if no matrix has a reference.
std::optional<Bound> common_terms(const std::vector<std::optional<Bound>>& bounds) {
  std::optional<Bound> common;
  for (const std::optional<Bound>& one : bounds) {
    if (!one || (common && !applies(*one))) continue;
    if (!common || !applies(*common)) {
      common = one;
      continue;
    }
    for (double Bound::*term :
         {&Bound::delta, &Bound::rounding, &Bound::uncertainty, &Bound::greatest, &Bound::variation,
          &Bound::deviation, &Bound::overstated_by}) {
      (*common).*term =
          std::isnan((*one).*term) ? kNoValue : std::max((*common).*term, (*one).*term);
    }
    common->least = std::isnan(one->least) ? kNoValue : std::min(common->least, one->least);
    if (common->kind != one->kind) common->kind.reset();
    if (common->constants != one->constants) common->constants.clear();
  }
  return common;
}

// What the rounding errors of the metrics in a user's bound can change it by.
double bound_uncertainty(const Plan& plan, const Results& results, const Judgement& judgement,
                         const Bound& bound, double coarseness) {
  if (bound.column.empty() || is_theorem(plan, judgement)) {
    return std::fmax(bound.uncertainty,
                     largest_in_trials(plan, results, judgement, bound, bound.uncertainty_column));
  }
  const double rounding = scale_of(plan, results, judgement.cell, plan.task->metric(bound.column),
                                   coarseness, judgement.index)
                              .rounding;
  const std::size_t position = plan.position_of(bound.column);
  double largest = 0;
  for (std::size_t i = 0; i < plan.seeds.size(); ++i) {
    const double value = results.at(judgement.cell, i).value(position, judgement.index);
    largest = std::fmax(largest, bound.of_column(value + rounding) - bound.of_column(value));
  }
  return largest;
}

// A config's own metric that holds only whole numbers from 0 is taken for a count. Values that no
// trial has shown are then allowed for, as they are for a built-in count.
void recognise_count(const Metric& metric, const Evidence& evidence, Claim& claim) {
  const auto is_count = [](const Observation& trial) {
    return trial.value >= 0 && trial.value == std::floor(trial.value);
  };
  if (!metric.is_own || claim.rounding > 0 || !std::ranges::all_of(evidence.observations, is_count))
    return;
  claim.exact = true;
  claim.least = std::isnan(metric.kind.least) ? 0 : metric.kind.least;
}

Claim claim_of(const Plan& plan, const Judgement& judgement, const MetricScale& scale,
               const Bound& bound, double coarseness) {
  const Guarantee& guarantee = *judgement.guarantee;
  const MetricKind kind = plan.task->metric(judgement.metric).kind;
  // One of finitely many draws can be rare and yet far from all others, and so can any value of a
  // metric that is bounded on both sides.
  const bool may_jump =
      !plan.cells[judgement.cell].feasibility.smooth || !std::isnan(kind.greatest);
  return {.kind = judgement.kind,
          .relation = judgement.relation,
          .delta = bound.delta,
          .rounding = scale.rounding + coarseness * bound.rounding + bound.uncertainty,
          .zero_answer = scale.zero_answer,
          .squared = bound.squared.value_or(guarantee.squared),
          .least = std::fmax(bound.least, may_jump ? scale.least : kNoValue),
          .greatest = std::fmin(bound.greatest, kind.greatest),
          .floor = guarantee.of_any_result ? kind.least : scale.least,  // it gives the narrower one
          .ceiling = scale.greatest,
          .miss = may_jump ? scale.zero_answer : kNoValue,
          .exact = kind.rounding == Rounding::kNone,
          .is_theorem = is_theorem(plan, judgement)};
}

// Empty if the results have all that the guarantee needs. Only those of an earlier release do not.
std::string unmeasured_metric(const Plan& plan, const Judgement& judgement, const Bound& bound) {
  for (const std::string& metric :
       {judgement.metric, bound.column, bound.variation_column, bound.deviation_column,
        bound.uncertainty_column, bound.condition_column, bound.cap.metric}) {
    if (!metric.empty() && !contains(plan.metrics, metric)) return metric;
  }
  return "";
}

// A judgement that is either settled, or waits for its level with a claim and its evidence.
struct Hearing {
  Judgement judgement;
  std::optional<Claim> claim;
  Evidence evidence;
  double overstated_by = 0;

  [[nodiscard]] Verdict verdict(double level) && {
    if (!claim) return std::move(judgement.verdict);
    if (overstated_by == 0) return judge(*claim, std::move(evidence), level);
    Verdict found = judge(*claim, evidence, level);
    for (Observation& trial : evidence.observations) trial.bound -= overstated_by;
    if (found.outcome == Outcome::kPass &&
        judge(*claim, std::move(evidence), level).outcome != Outcome::kPass) {
      found.outcome = Outcome::kInconclusive;
      found.reason = fmt::format(
          "the bound may be up to {:.3g} lower; 'reference: full' gives the whole spectrum",
          overstated_by);
    }
    return found;
  }
};

Hearing prepare_hearing(const Plan& plan, const Results& results, Judgement judgement,
                        double coarseness) {
  const auto settled = [&](Outcome outcome, std::string reason) -> Hearing {
    judgement.verdict = {.outcome = outcome, .reason = std::move(reason)};
    return {std::move(judgement)};
  };
  const Cell& cell = plan.cells[judgement.cell];
  if (cell.skipped()) {
    return settled(Outcome::kNotApplicable, "skipped: " + cell.feasibility.skip_reason);
  }
  const std::vector<std::optional<Bound>> bounds = bounds_of(plan, results, judgement);
  std::optional<Bound> common = common_terms(bounds);
  if (!common) return settled(Outcome::kInconclusive, "the matrix has no reference");
  Bound& bound = *common;
  if (!bound.unmet.empty()) return settled(Outcome::kNotApplicable, bound.unmet);
  if (!applies(bound)) return settled(Outcome::kNotApplicable, kNeedsMoreReference);
  if (const std::string metric = unmeasured_metric(plan, judgement, bound); !metric.empty()) {
    return settled(Outcome::kInconclusive,
                   "needs the metric " + metric + ", which this run did not measure");
  }
  const Metric& metric = plan.task->metric(judgement.metric);
  judgement.delta = bound.delta;
  judgement.constants = bound.constants;
  if (bound.overstated_by > 0) {
    judgement.constants += fmt::format("{}overstated_by<={:.3g}",
                                       bound.constants.empty() ? "" : " ", bound.overstated_by);
  }
  judgement.bound_metric = bound.column;
  judgement.kind = bound.kind.value_or(judgement.kind);
  judgement.relation = bound.relation.value_or(judgement.relation);
  bound.uncertainty = bound_uncertainty(plan, results, judgement, bound, coarseness);
  const auto scale_at = [&](double factor) {
    return scale_of(plan, results, judgement.cell, metric, factor, judgement.index);
  };
  const MetricScale scale = scale_at(coarseness);
  const double empty_above = (coarseness == 1 ? scale : scale_at(1)).empty_above;
  Claim claim = claim_of(plan, judgement, scale, bound, coarseness);
  const auto largest = [&](double number, const std::string& column) {
    return std::fmax(number, largest_in_trials(plan, results, judgement, bound, column));
  };
  claim.variation = largest(bound.variation, bound.variation_column);
  claim.deviation = largest(bound.deviation, bound.deviation_column);
  Evidence evidence{.deterministic = cell.feasibility.deterministic};
  const std::size_t each = plan.seeds.size() / bounds.size();
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    if (const std::optional<Bound>& own = bounds[i]) {
      gather_evidence(plan, results, judgement, *own, {i * each, (i + 1) * each}, claim,
                      empty_above, evidence);
    } else {
      evidence.lost += each;
    }
  }
  recognise_count(metric, evidence, claim);
  return {std::move(judgement), claim, std::move(evidence), bound.overstated_by};
}

}  // namespace

std::vector<Judgement> judge_results(const Plan& plan, const Results& results) {
  std::vector<Judgement> judgements;
  for (std::size_t cell = 0; cell < plan.cells.size(); ++cell) {
    for (const auto& [guarantee, metric, needs] : plan.subjects(plan.cells[cell])) {
      if (guarantee->kind == ClaimKind::kPrediction) continue;
      const bool is_series = plan.task->metric(metric).shape == Shape::kSeries;
      const std::size_t length = std::max<std::size_t>(
          results.series_length(cell, plan.position_of(metric)), is_series ? 1 : 0);
      for (std::size_t index = std::min<std::size_t>(length, 1); index <= length; ++index) {
        judgements.push_back({cell, guarantee, metric, index});
      }
    }
  }
  const auto variant_of = [&](const Judgement& judgement) -> const Variant& {
    return plan.cells[judgement.cell].variant;
  };
  const auto hear = [&](const Judgement& judgement) {
    return prepare_hearing(plan, results, judgement, variant_of(judgement).coarseness());
  };
  // The evidence is gathered twice, so that it is never all in memory.
  const auto tests = std::ranges::count_if(judgements, [&](const Judgement& judgement) {
    const Hearing hearing = hear(judgement);
    return hearing.claim && is_statistical(*hearing.claim, hearing.evidence);
  });
  const double level = plan.alpha / std::max(1.0, static_cast<double>(tests));
  for (Judgement& judgement : judgements) {
    Hearing hearing = hear(judgement);
    judgement = hearing.judgement;
    judgement.verdict = std::move(hearing).verdict(level);
    if (judgement.verdict.outcome == Outcome::kFail &&
        variant_of(judgement).method->may_be_coarser() &&
        prepare_hearing(plan, results, judgement, kFloat32Coarseness).verdict(level).outcome !=
            Outcome::kFail) {
      judgement.verdict.reason += kFloat32Hint;
    }
  }
  return judgements;
}

}  // namespace sketchlab
