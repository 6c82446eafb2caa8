// What holds for any choice of columns and rows, and for the greedy one. docs/proofs.md derives it.
#include "sketchlab/experiments/tasks/low_rank/guarantees.h"

namespace sketchlab::low_rank {
namespace {

Bound of_any_columns(const Instance& cell, const std::string& metric) {
  return {.column = bound_metric("column", metric),
          .of_column = after_any_cut(cell, metric),
          .unmet_in_trial = kNeedsFullRowRank};
}

std::string trailing_norm(const std::string& metric) {
  return is_spectral(metric)           ? "trailing_spectral"
         : metric == "frobenius_error" ? "trailing_frobenius"
                                       : "last_pivot";
}

Bound trailing_block(const Instance& cell, const std::string& metric) {
  return {.column = trailing_norm(metric),
          .rounding = column_rounding(cell),
          .relation = metric == "longest_residual_column" ? Relation::kAtMost : Relation::kEquals};
}

// Greedy Cholesky steps on A are greedy QR steps on its root. A cut to rank k adds at most the
// eigenvalues past k.
Bound greedy_growth(const Instance& cell, const std::string& metric) {
  const Arguments& arguments = cell.variant.arguments;
  if (arguments.has("side") && (arguments.choice("sketch") != "none" || arguments.has("f") ||
                                arguments.choice("side") == "both"))
    return {"needs greedy pivoting on one side of A itself"};
  const Spectrum spectrum(cell);
  const bool is_cholesky = metric == "trace_error";
  const Index n = arguments.has("side") && arguments.choice("side") == "row" ? cell.shape.rows
                                                                             : cell.shape.cols;
  const Index steps = std::min<Index>(arguments.count(is_cholesky ? "samples" : "k"), n);
  const auto k = static_cast<double>(steps);
  const double square =
      static_cast<double>(n - steps) * (std::pow(4, std::min(k + 1, 400.0)) + 6 * k + 5) / 9;
  const double factor = is_cholesky ? square : std::sqrt(square);
  const double cut = is_cut(cell.variant) ? spectrum.sum_from(arguments.count("k")) : 0;
  // Rounding errors in A are magnified like sigma_{k+1}. Past the largest double nothing is said.
  const double value =
      factor * (spectrum.next_value(steps) + cell.variant.coarseness() * spectrum.rounding()) + cut;
  return {.value = std::isinf(value) || steps >= 400 ? 1e300 : value};
}

// A program's value includes the rounding errors of its pseudo-inverses, and so is only a bound.
Bound optimal_core(const Instance& cell, const std::string& metric) {
  if (cell.variant.arguments.choice("core") != "optimal") return {"needs the core optimal"};
  const bool is_identity = !is_spectral(metric) && !cell.variant.method->external;
  return {.column = bound_metric("cur", metric),
          .relation = is_identity ? Relation::kEquals : Relation::kAtMost};
}

Bound hostile_lower_bound(const Instance& cell, const std::string& /*metric*/) {
  if (!cell.facts.contains("hostile_blocks"))
    return {"needs the generator column_hostile, neither transposed nor centred"};
  const Arguments& arguments = cell.variant.arguments;
  if (arguments.has("side") && arguments.choice("side") != "column")
    return {"needs the side column"};
  const auto c = static_cast<double>(solver_of(cell.variant).form.columns(arguments));
  const auto n = static_cast<double>(cell.shape.cols);
  if (c >= n) return {"needs fewer samples than columns"};
  const double k = fact(cell, "hostile_blocks");
  const double factor =
      (n - c) / (n - k) * (1 + k / (c + k * std::pow(fact(cell, "hostile_alpha"), 2)));
  return {.value = std::sqrt(factor) * Spectrum(cell).tail(static_cast<std::size_t>(k))};
}

}  // namespace

std::vector<Guarantee> column_guarantees() {
  const std::vector<std::string> errors{"spectral_error", "frobenius_error"};
  const std::vector<std::string> spans{"cx",          "adaptive_cx", "volume_cx",
                                       "dual_set_cx", "pivoted_qr",  "lupp_cx"};
  return {{.name = "cx_structural",
           .title = "Structural bound for any columns",
           .metrics = errors,
           .statement = R"($|A - CC^+A|^2 \le |\Sigma_2|^2 + |\Sigma_2 \Omega_2 \Omega_1^+|^2$ in )"
                        R"(either norm, where $\Omega$ picks the distinct columns $C$)",
           .source = "after Boutsidis, Drineas and Magdon-Ismail 2011",
           .hypotheses = "the trials in which Omega_1 = V_1* Omega has full row rank",
           .bound = of_any_columns,
           .methods = spans,
           .coverage =
               [](const Variant&, const std::string& metric) {
                 return reading(bound_metric("column", metric));
               }},
          {.name = "pivoted_qr_residual",
           .title = "The residual of pivoted QR",
           .metrics = joined(errors, {"longest_residual_column"}),
           .statement = "$|E| = |R_{22}|$ in either norm, and no column of $E$ is longer than "
                        "$|r_{kk}|$",
           .bound = trailing_block,
           .methods = {"pivoted_qr"},
           .coverage = [](const Variant&,
                          const std::string& metric) { return reading(trailing_norm(metric)); }},
          {.name = "pivoted_qr_growth",
           .title = "The worst error of greedy pivoting",
           .metrics = {"frobenius_error", "trace_error"},
           .statement = R"($\|E\|_F^2 \le (n-k)(4^{k+1} + 6k + 5) s^2/9$. After $c$ greedy )"
                        R"(Cholesky steps, $\operatorname{tr} E$, $c$ and $\lambda_{c+1}$ stand )"
                        R"(for $\|E\|_F^2$, $k$ and $s^2$)",
           .source = "after Gu and Eisenstat 1996",
           .hypotheses = "greedy pivoting on A itself",
           .bound = greedy_growth,
           .methods = {"pivoted_qr", "interpolative", "greedy_cholesky"},
           .coverage =
               [](const Variant& variant, const std::string& metric) {
                 return Coverage{solver_of(variant).needs_psd == (metric == "trace_error")};
               }},
          {.name = "cur_structural",
           .title = "The two parts of the error of CUR",
           .metrics = errors,
           .statement = R"(With $F = A - CC^+A$ and $G = A - AR^+R$: $\|E\|_F^2 = \|F\|_F^2 + )"
                        R"(\|CC^+G\|_F^2$, and $\|E\|^2 \le \|F\|^2 + \|G\|^2$)",
           .hypotheses = "the core optimal. The spectral norm is judged where the config names "
                         "cur_spectral_bound",
           .bound = optimal_core,
           .methods = {"cur"},
           .coverage =
               [](const Variant& variant, const std::string& metric) {
                 const std::string bound = bound_metric("cur", metric);
                 if (variant.arguments.choice("core") != "optimal")
                   return Coverage{!is_spectral(metric)};
                 return is_spectral(metric) ? only_if_asked(bound, {bound}) : reading(bound);
               }},
          {.name = "column_lower_bound",
           .title = "No few columns are nearly optimal",
           .relation = Relation::kAtLeast,
           .metrics = {"frobenius_error"},
           .statement = R"(On column_hostile with $k$ blocks, any $c$ columns leave $\|E\|_F^2 )"
                        R"(\ge (n-c)/(n-k) (1 + k/(c + k \alpha^2)) \tau^2$)",
           .source = "after Deshpande and Vempala 2006",
           .hypotheses = "the generator column_hostile, c < n",
           .bound = hostile_lower_bound,
           .methods =
               joined(spans, {"linear_time_svd", "cur", "interpolative", "deim", "qdeim", "arp"})}};
}

}  // namespace sketchlab::low_rank
