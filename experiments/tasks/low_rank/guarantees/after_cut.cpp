// Bounds on a projection after its cut to rank k (after Gu 2015). docs/proofs.md derives them.
#include "sketchlab/experiments/tasks/low_rank/guarantees.h"

namespace sketchlab::low_rank {
namespace {

// With p = 0 a shift can exceed s^2 / 2, and then it lifts the smallest values.
bool shifts_too_far(const Instance& cell) {
  return cell.variant.method->built_in().traits.find<ShiftsPowers>() != nullptr &&
         cell.variant.arguments.count("p") == 0;
}

// Both norms gain the same x, which the Frobenius bound holds as tau^2 + x.
Bound structural_after_cut(const Instance& cell, const std::string& metric) {
  if (shifts_too_far(cell)) return {"needs p >= 1"};
  Bound bound{.column = "structural_frobenius_bound", .unmet_in_trial = kNeedsFullRowRank};
  if (metric == "spectral_error") {
    const Optimum best(cell);
    bound.of_column = [s = best.s, tau = best.tau](double frobenius) {
      return std::hypot(s, std::sqrt(std::max(0.0, frobenius - tau)) * std::sqrt(frobenius + tau));
    };
  }
  return bound;
}

Bound expected_after_cut(const Instance& cell, const std::string& metric) {
  if (std::string unmet = unmet_for_gaussian(cell); !unmet.empty()) return {.unmet = unmet};
  const Optimum best(cell);
  const double damping = power_damping(best.spectrum, best.rank, cell.variant.arguments);
  return {.value = std::hypot(metric == "spectral_error" ? best.s : best.tau,
                              damping * std::sqrt(inverse_moment(cell)) * best.tau),
          .rounding = gaussian_rounding(cell)};
}

}  // namespace

std::vector<Guarantee> after_cut_guarantees() {
  return {{.name = "cut_structural",
           .title = "Structural bound after the cut to rank k",
           .metrics = {"spectral_error", "frobenius_error"},
           .statement = R"(After the cut to rank $k$, $\|E\|^2 \le s^2 + x$ and $\|E\|_F^2 \le )"
                        R"(\tau^2 + x$, with $x = (s/\sigma_k)^{4q} \|\Sigma_2 \Omega_2 )"
                        R"(\Omega_1^+\|_F^2$)",
           .source = "after Gu 2015",
           .hypotheses = "any sketch; for dash_svd p >= 1; the trials in which Omega_1 = V_1* "
                         "Omega has full row rank",
           .bound = structural_after_cut,
           .needs = needing({"structural_frobenius_bound"})},
          {.name = "cut_expected",
           .title = "Expected error after the cut to rank k",
           .kind = ClaimKind::kMean,
           .metrics = {"spectral_error", "frobenius_error"},
           .statement = R"(After the cut to rank $k$, $\|E\|^2 \le s^2 + x$ and $\|E\|_F^2 \le )"
                        R"(\tau^2 + x$, with $x = (s/\sigma_k)^{4q} k \tau^2/(p-1)$)",
           .source = "after Gu 2015",
           .hypotheses = "a Gaussian sketch, p >= 2, l <= N",
           .bound = expected_after_cut,
           .squared = true}};
}

}  // namespace sketchlab::low_rank
