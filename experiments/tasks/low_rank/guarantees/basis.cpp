// Bounds for columns that are picked in a basis V. docs/proofs.md derives them.
#include "sketchlab/experiments/tasks/low_rank/guarantees.h"

namespace sketchlab::low_rank {
namespace {

Bound interpolation(const Instance& cell, const std::string& metric) {
  if (cell.variant.method->external && !cell.variant.arguments.has("basis"))
    return {"needs V, which an external method does not give"};
  return {.column = bound_metric("interpolation", metric)};
}

// The mean error rests on rare, nearly dependent rows, so no test could tell that it is too low.
Bound adaptive_pivoting(const Instance& cell, const std::string& metric) {
  const double k = cell.variant.arguments.real("k");
  if (metric == "chosen_leverage")
    return {.column = "squared_leverage", .least = 0, .greatest = k, .squared = false};
  return {.column = "basis_error",
          .of_column = [k](double error) { return std::sqrt(k + 1) * error; },
          .rounding = std::sqrt(k + 1) * fit_rounding(cell),
          .kind = ClaimKind::kMean,
          .relation = Relation::kAtMost};
}

}  // namespace

std::vector<Guarantee> basis_guarantees() {
  return {{.name = "interpolation_error",
           .title = "Error of interpolation in a basis",
           .metrics = {"spectral_error", "frobenius_error"},
           .statement = R"($|E| \le \|V(J,:)^{-1}\| |A - AVV^*|$ in either norm)",
           .source = "after Sorensen and Embree 2016",
           .hypotheses =
               "none. Where V comes from a sketch, the spectral norm is judged where the config "
               "names interpolation_spectral_bound",
           .bound = interpolation,
           .methods = {"deim", "qdeim", "arp", "lupp_cx"},
           .coverage =
               [](const Variant& variant, const std::string& metric) {
                 const std::string bound = bound_metric("interpolation", metric);
                 return is_spectral(metric) && variant.arguments.has("sketch")
                            ? only_if_asked(bound, {bound})
                            : reading(bound);
               }},
          {.name = "arp_identity",
           .title = "Expected error of adaptive randomized pivoting",
           .kind = ClaimKind::kIdentity,
           .metrics = {"frobenius_error", "chosen_leverage"},
           .statement =
               R"($\mathbb{E} \|E\|_F^2 \le (k+1) \mathbb{E} \|A - AVV^*\|_F^2$, with equality )"
               R"(if no $k$ rows of $V$ are dependent; and $\mathbb{E} \sum_{j \in J} L_j = )"
               R"(\mathbb{E} \sum_j L_j^2$, for the squared lengths $L_j$ of its rows)",
           .source = "after Cortinovis and Kressner 2024",
           .bound = adaptive_pivoting,
           .squared = true,
           .methods = {"arp"},
           .coverage = [](const Variant&, const std::string& metric) {
             return reading(metric == "chosen_leverage" ? "squared_leverage" : "basis_error");
           }}};
}

}  // namespace sketchlab::low_rank
