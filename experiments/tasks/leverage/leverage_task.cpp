#include "sketchlab/experiments/tasks/leverage/leverage_task.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/experiments/methods/parameters.h"
#include "sketchlab/experiments/reference/reference.h"
#include "sketchlab/experiments/reference/tall_reference.h"

namespace sketchlab::leverage {
namespace {

constexpr double kFlatteningDelta = 0.05;

// Its trials differ, since each draws the signs for hadamard_coherence.
Method exact_method() {
  const Solver solver = [](const Operator<double>& a, const Arguments&,
                           const RandomStream&) -> FastLeverageResult {
    return {row_leverage(thin_svd(a.to_dense()))};
  };
  return real_method({"exact", "The squared row lengths of U, from a dense SVD", {}}, {}, solver,
                     [](const Arguments&, const MatrixShape& shape) -> Feasibility {
                       return {.effort = tall_reference_effort(shape)};
                     });
}

Method fast_method() {
  const Solver solver = [](const Operator<double>& a, const Arguments& arguments,
                           const RandomStream& stream) {
    return fast_leverage(
        a, {arguments.count("samples"), arguments.count("projections"), sketch_options(arguments)},
        stream);
  };
  const auto feasibility = [](const Arguments& arguments, const MatrixShape& shape) {
    Feasibility found =
        sketch_feasibility(arguments, shape, arguments.count("samples"), shape.rows);
    const double width =
        std::max(arguments.real("projections"), static_cast<double>(shape.shorter_side()));
    found.effort = {2 * found.effort.flops + width * product_flops(shape),
                    found.effort.bytes + 4 * width * shape.vector_pair_bytes()};
    return found;
  };
  return real_method(
      {"fast", "The squared row lengths of A R^-1 Pi_2, with R from the sketch Pi_1 A",
       joined(
           {sample_count("the rows of Pi_1", "min(rows, 20*cols)"),
            count_parameter("projections", "the columns of a Gaussian Pi_2; 0 for none", "0", 0)},
           sketch_parameters())},
      {"leverage_sandwich"}, solver, feasibility);
}

Bound sandwich_bound(const Instance& cell, const std::string& metric) {
  if (cell.variant.arguments.count("projections") > 0) return {.unmet = "needs projections = 0"};
  const Spectrum spectrum(cell);
  if (std::string unmet = spectrum.unmet_for_rank(); !unmet.empty()) return {.unmet = unmet};
  Bound bound{.column = "embedding_maximum",
              .unmet_in_trial = "needs a sketch that keeps the rank",
              .condition_column = "embedding_minimum",
              .condition = [noise = basis_noise(spectrum)](double one, double other) {
                return std::min(one, other) > noise * std::max(one, other);
              }};
  if (metric == "largest_ratio") {
    std::swap(bound.column, bound.condition_column);
    bound.of_column = [](double least) { return 1 / least; };
  }
  return bound;
}

Bound flattening_bound(const Instance& cell, const std::string& /*metric*/) {
  const auto rank = static_cast<double>(Spectrum(cell).rank());
  if (rank == 0) return {.unmet = "needs a matrix that is not zero"};
  const auto padded = static_cast<double>(std::bit_ceil(cell.shape.rows));
  return {.value = std::pow(1 + std::sqrt(8 * std::log(padded / kFlatteningDelta) / rank), 2),
          .delta = kFlatteningDelta};
}

}  // namespace

std::vector<Guarantee> guarantees() {
  return {{.name = "leverage_sandwich",
           .title = "Error of the fast leverage scores",
           .metrics = {"largest_ratio", "largest_inverse_ratio"},
           .statement = R"(Each ratio lies between $\sigma_{\max}(\Pi_1 U)^{-2}$ and )"
                        R"($\sigma_{\min}(\Pi_1 U)^{-2}$)",
           .source = "after Drineas, Magdon-Ismail, Mahoney and Woodruff 2012",
           .hypotheses = "no Pi_2; the trials in which Pi_1 keeps the rank",
           .bound = sandwich_bound,
           .needs = needing({"embedding_minimum", "embedding_maximum"})},
          {.name = "hadamard_flattening",
           .title = "The Hadamard transform flattens leverage",
           .kind = ClaimKind::kTail,
           .metrics = {"hadamard_coherence"},
           .statement = R"(The coherence after the transform is at most $(1 + \sqrt{8 )"
                        R"(\log(n/\delta)/d})^2$, with $d$ the rank and $n$ the rows padded to a )"
                        "power of two",
           .bound = flattening_bound,
           .methods = {"exact", "fast"}}};
}

Task task() {
  return {.name = "leverage",
          .help = "Estimate the leverage score of each row",
          .methods = method_table<Solver>({exact_method(), fast_method()}),
          .metrics = metric_table(metrics()),
          .guarantees = guarantees(),
          .quantities = with_spectrum_quantities(
              {{"rank", "The singular values of A above its rounding level",
                [](const Instance& cell, double) {
                  return static_cast<double>(Spectrum(cell).rank());
                }}}),
          .reference_effort = dense_svd_effort,
          .prepare = prepare,
          .presentation = {.curves = {"score_error"}, .budget = {"samples"}},
          .any_method = any_real_method(),
          .reference_note = scaled_rank_note};
}

}  // namespace sketchlab::leverage
