// docs/proofs.md derives these.
#include "sketchlab/experiments/statistics/distributions.h"
#include "sketchlab/experiments/tasks/diagonal/diagonal_task.h"

namespace sketchlab::diagonal {
namespace {

// With G = S^* S, entry i is off by the sum of a_ij G_ij / G_ii over the other j, and those terms
// are uncorrelated.
Bound entrywise_variance(const Instance& cell, const std::string& /*metric*/) {
  const Arguments& arguments = cell.variant.arguments;
  const std::string& sketch = arguments.choice("sketch");
  const double c = arguments.real("samples");
  const auto n = static_cast<double>(cell.shape.cols);
  const double norm = fact(cell, "off_diagonal_norm");
  if (has_smooth_draws(arguments)) {
    if (c < 3) return {"needs samples >= 3"};
    const double share = sketch == "orthogonal" ? (n - c) / std::max(n - 1, 1.0) : 1;
    return {.value = norm * std::sqrt(share / (c - 2)),
            .least = 0,
            .variation = chi_squared_ratio_variation(1, c)};
  }
  if (!contains(std::array{"rademacher", "sparse_sign", "sparse_stack", "countsketch", "srht"},
                sketch))
    return {"needs the sketch gaussian or orthogonal, or one whose columns all have length 1"};
  const SketchVariance variance = probe_moments(cell);
  if (!variance.unmet.empty()) return {variance.unmet};
  Bound bound{.value = norm * std::sqrt(variance.cross)};
  variance.describe(bound);
  return bound;
}

// Only the terms a_ij and a_ji are correlated, so the sum has at most twice the entries' variance.
Bound unbiased_sum(const Instance& cell, const std::string& metric) {
  if (split_of(cell.variant).deflation != Deflation::kNone)
    return deflated_mean(cell, fact(cell, "frobenius_norm"));
  const Bound error = entrywise_variance(cell, metric);
  if (!error.unmet.empty()) return {error.unmet};
  const bool is_light =
      cell.variant.arguments.choice("sketch") == "rademacher" ||
      (has_smooth_draws(cell.variant.arguments) && cell.variant.arguments.count("samples") > 4);
  return {.value = fact(cell, "trace"),
          .deviation = is_light ? kNoValue : std::numbers::sqrt2 * error.value};
}

}  // namespace

std::vector<Guarantee> guarantees() {
  const std::string even =
      "the sketch gaussian or orthogonal with c >= 3; or rademacher, sparse_sign, sparse_stack, "
      "countsketch or srht";
  return {
      {.name = "diagonal_variance",
       .title = "Variance of the diagonal estimator",
       .kind = ClaimKind::kIdentity,
       .metrics = {"diagonal_error"},
       .statement = R"(The mean square of the error is $(\|A\|_F^2 - \sum a_{ii}^2)/c$ for signs, )"
                    R"(and the same over $c - 2$ for Gaussian probes. Rows that are drawn )"
                    R"(without replacement from $n$ gain the factor $(n-c)/(n-1)$)",
       .source = "after Bekas, Kokiopoulou and Saad 2007",
       .hypotheses = even,
       .bound = entrywise_variance,
       .squared = true},
      {.name = "trace_unbiased",
       .title = "The sum of the estimated diagonal is unbiased",
       .kind = ClaimKind::kIdentity,
       .metrics = {"estimate"},
       .statement = R"($\mathbb{E}$ estimate $= \operatorname{tr} A$)",
       .hypotheses = "for xdiag, a sketch of independent and dense rows; otherwise " + even,
       .bound = unbiased_sum},
      {.name = "low_rank_exact",
       .title = "The diagonal of a matrix of low rank is exact",
       .metrics = {"diagonal_error"},
       .statement = "There is no error if the rank is at most $c/2 - 1$. Near that limit rounding "
                    "errors can grow, and it is a tail",
       .source = "after Epperly, Tropp and Webber 2024",
       .hypotheses = "the sketch gaussian or orthogonal; such a rank",
       .bound = exact_at_low_rank}};
}

}  // namespace sketchlab::diagonal
