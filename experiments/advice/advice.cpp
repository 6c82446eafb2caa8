#include "sketchlab/experiments/advice/advice.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/experiments/advice/cheapest.h"
#include "sketchlab/experiments/advice/spectrum_model.h"
#include "sketchlab/experiments/reference/reference.h"
#include "sketchlab/experiments/reference/spectrum.h"
#include "sketchlab/support/memory.h"

namespace sketchlab::advice {
namespace {

// Of a large matrix, the leading values and the norm of the rest.
template <typename Scalar>
std::pair<arma::vec, double> measured_spectrum(const TypedMatrix<Scalar>& typed,
                                               const MatrixShape& shape, Index k) {
  require_memory(shape.bytes + reference_effort(shape).bytes / 2, "finding the singular values");
  if (is_small(shape)) return {singular_values(typed.a->to_dense()), 0};
  const TestMatrix matrix{typed};
  const Reference<Scalar> reference = reference_of(
      typed, {1, std::min<Index>(k + k / 2 + 10, shape.shorter_side())}, {matrix, shape});
  return {reference.svd.values, reference.rest};
}

Forecast forecast(Simulation& simulation, const Setting& setting, const std::string& remark) {
  // The errors scatter less at a high rank, where a run is costly.
  const Runs& runs =
      simulation.runs(setting, std::clamp<std::size_t>(800 / simulation.goal().rank, 10, 40));
  return {setting, runs.matvecs, runs.passes, summarize(runs.ratios), remark};
}

// What fewer and more steps give, and what scikit-learn does unless it is told otherwise.
std::vector<Forecast> cost_table(Simulation& simulation, const Advice& advice) {
  const Setting& best = advice.best.setting;
  const Index k = simulation.goal().rank;
  const Index order = simulation.order();
  std::map<Setting, std::vector<std::string>> remarks{{best, {advice.best.remark}}};
  if (advice.rsvd && advice.rsvd != best) remarks[*advice.rsvd].emplace_back("cheapest rsvd");
  remarks[{false, std::min<Index>(10, order - k), 10 * k < order ? 7U : 4U}].emplace_back(
      "scikit-learn's default");
  for (const Index q : {Index{0}, best.q / 2, best.q - std::min<Index>(best.q, 1), best.q + 1})
    remarks[{best.is_krylov && q > 0, best.p, q}];
  if (best.q == 0) remarks[{false, best.p / 2, 0}];
  std::vector<Forecast> table = mapped(remarks, [&](const auto& one) {
    return forecast(simulation, one.first, join(one.second, ", "));
  });
  std::ranges::stable_sort(table, {}, &Forecast::matvecs);
  return table;
}

// The result that has the direction k + 1 in place of k.
void judge_gap(const Goal& goal, Advice& advice) {
  const double gap = advice.sigma_k / advice.sigma_k1;
  const double share = advice.sigma_k1 / advice.least_error;
  const double swapped = std::sqrt(1 + share * share * (gap - 1) * (gap + 1));
  advice.has_reliable_vectors = gap > 1.05 && swapped > goal.within;
  if (advice.has_reliable_vectors) return;
  advice.notes.push_back(fmt::format(
      "There is no clear gap at k: sigma_{} is only {:.4g} times sigma_{}. A result can meet the "
      "target and still mix those directions, so single singular vectors near k are unreliable.",
      goal.rank, gap, goal.rank + 1));
}

// Then one pass each way finds the whole range, and a few more columns keep rounding errors down.
void advise_on_low_rank(const Spectrum& spectrum, Index order, const Goal& goal, Advice& advice) {
  const Index rank = spectrum.rank();
  const Setting setting{false, std::min(std::max(goal.rank, rank + 5), order) - goal.rank, 0};
  const Index width = goal.rank + setting.p;
  advice.best = {setting, width + std::min(width, rank), 2};
  advice.rsvd = setting;
  advice.is_reachable = false;
  advice.has_reliable_vectors = rank == goal.rank;
  advice.notes.push_back(fmt::format(
      "The target is out of reach: the matrix has rank {} to rounding, so the least error is zero "
      "and no ratio to it has a meaning. This setting gives an error at rounding level.{}",
      rank, rank < goal.rank ? " The singular vectors past that rank are arbitrary." : ""));
}

void choose_setting(Simulation& simulation, Advice& advice) {
  const Cheapest cheapest = cheapest_settings(simulation);
  advice.rsvd = cheapest.of_rsvd;
  advice.is_reachable = cheapest.of_all.has_value();
  advice.best = forecast(simulation, cheapest.of_all.value_or(cheapest.costliest),
                         advice.is_reachable ? "advised" : "nearest");
  advice.table = cost_table(simulation, advice);
  if (!advice.is_reachable) {
    advice.notes.push_back(
        fmt::format("The target is out of reach: no setting of up to {} matvecs meets it.",
                    advice.best.matvecs));
  } else if (advice.best.matvecs >= simulation.order()) {
    advice.notes.push_back(fmt::format(
        "{} matvecs would give the whole matrix, so a full SVD of this one may be as cheap.",
        simulation.order()));
  }
}

}  // namespace

Advice advise(const TestMatrix& matrix, const MatrixShape& shape, const Goal& goal) {
  const Index k = goal.rank;
  const Index order = shape.shorter_side();
  const auto [known, rest] = std::visit(
      [&](const auto& typed) { return measured_spectrum(typed, shape, k); }, matrix.typed);
  const Facts facts = spectrum_facts({known.begin(), known.end()}, rest, shape);
  const Spectrum spectrum(facts, shape);
  require_finite_norm(spectrum.frobenius_norm());
  const bool is_spectral = goal.norm == Norm::kSpectral;
  Advice advice{.sigma_k = known[k - 1],
                .sigma_k1 = spectrum.next_value(k),
                .least_error = is_spectral ? spectrum.next_value(k) : spectrum.tail(k),
                .known_values = known.n_elem};
  if (advice.sigma_k1 <= spectrum.rounding()) {
    advise_on_low_rank(spectrum, order, goal, advice);
    return advice;
  }

  // No error is measured more finely than this, so no finer goal is simulated.
  Goal simulated = goal;
  simulated.within = std::max(goal.within, 1 + kMetricAccuracy);
  Simulation simulation(completed_spectrum(known, rest, order), simulated, shape.is_complex);
  choose_setting(simulation, advice);
  // Rounding errors add to the least error at worst, and typically in squares.
  const double rounding =
      (is_spectral ? spectrum.rounding() : spectrum.frobenius_rounding()) / advice.least_error;
  const double finest = std::max(1 + kMetricAccuracy, std::hypot(1.0, rounding));
  if (goal.within < finest) {
    advice.is_reachable = false;
    advice.notes.push_back(
        fmt::format("The target is out of reach: with rounding errors, no ratio below {:.7g} can "
                    "be promised. This "
                    "setting would come within {:.7g} in exact arithmetic.",
                    finest, simulated.within));
  }
  if (known.n_elem < order) {
    advice.notes.push_back(
        fmt::format("Only the leading {} of {} singular values were computed. The rest are "
                    "modelled by a smooth "
                    "decay with their true Frobenius norm, so this advice is an estimate.",
                    known.n_elem, order));
  }
  judge_gap(goal, advice);
  return advice;
}

}  // namespace sketchlab::advice
