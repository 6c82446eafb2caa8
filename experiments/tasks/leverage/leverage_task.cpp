#include "sketchlab/experiments/tasks/leverage/leverage_task.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/experiments/tasks/answer.h"
#include "sketchlab/experiments/tasks/builtin_tasks.h"
#include "sketchlab/experiments/tasks/reference.h"
#include "sketchlab/experiments/tasks/sketch_parameters.h"
#include "sketchlab/experiments/tasks/spectrum.h"
#include "sketchlab/experiments/tasks/trial_tools.h"

namespace sketchlab::leverage {
namespace {

constexpr double kFlatteningDelta = 0.05;

// Its trials differ, since each draws the signs for hadamard_coherence.
Method exact_method() {
  const Solver solver = [](const Operator<double>& a, const Arguments&,
                           const RandomStream&) -> FastLeverageResult {
    return {row_leverage(thin_svd(a.to_dense()))};
  };
  return real_method({"exact", "The squared row lengths of U, from a dense SVD", {}},
                     {"hadamard_flattening"}, solver,
                     [](const Arguments&, const MatrixShape& shape) -> Outlook {
                       return {.effort = dense_svd_effort(shape)};
                     });
}

Method fast_method() {
  const Solver solver = [](const Operator<double>& a, const Arguments& arguments,
                           const RandomStream& stream) {
    return fast_leverage(
        a, {arguments.count("samples"), arguments.count("projections"), sketch_options(arguments)},
        stream);
  };
  const auto outlook = [](const Arguments& arguments, const MatrixShape& shape) {
    Outlook found = sketch_outlook(arguments, shape, arguments.count("samples"), shape.rows);
    const double width =
        std::max(arguments.real("projections"), static_cast<double>(shape.shorter_side()));
    found.effort = {2 * found.effort.flops + width * product_flops(shape),
                    found.effort.bytes + 4 * width * shape.vector_pair_bytes()};
    return found;
  };
  return real_method(
      {"fast", "The squared row lengths of A R^-1 Pi_2, with R from the sketch Pi_1 A",
       joined(
           {count_parameter("samples", "the rows of Pi_1", "min(rows, 20*cols)"),
            count_parameter("projections", "the columns of a Gaussian Pi_2; 0 for none", "0", 0)},
           sketch_parameters())},
      {"leverage_sandwich", "hadamard_flattening"}, solver, outlook);
}

std::vector<Metric> metrics() {
  std::vector<Metric> all{
      {"score_error", "The largest |ratio - 1|, of a row's estimated score to its exact one"},
      {"hadamard_coherence", "The coherence after this trial's randomized Hadamard transform"},
      {"coherence", "The largest exact score over the mean score: 1 if flat, rows/rank at most"},
      {"estimated_coherence", "The same of the estimated scores"},
      {"largest_ratio", "The largest of those ratios"},
      {"largest_inverse_ratio", "The largest of their reciprocals; empty if a ratio is zero"},
      {.name = "embedding_minimum",
       .help = "The least sigma^2 of Pi_1 U; empty where Pi_1 loses rank",
       .methods = {"fast"}},
      {.name = "embedding_maximum", .help = "The largest, likewise", .methods = {"fast"}}};
  for (Metric& metric : all) metric.may_be_empty = true;
  return with_cost_metrics(all);
}

Bound sandwich_bound(const Case& cell, const std::string& metric) {
  if (cell.variant.arguments.count("projections") > 0) return {.unmet = "needs projections = 0"};
  if (std::string unmet = Spectrum(cell).unmet_for_rank(); !unmet.empty()) return {.unmet = unmet};
  Bound bound{.column = "embedding_maximum",
              .unmet_in_trial = "needs a sketch that keeps the rank"};
  if (metric == "largest_ratio") {
    bound.column = "embedding_minimum";
    bound.of_column = [](double least) { return 1 / least; };
  }
  return bound;
}

Bound flattening_bound(const Case& cell, const std::string& /*metric*/) {
  const auto rank = static_cast<double>(Spectrum(cell).rank());
  if (rank == 0) return {.unmet = "needs a matrix that is not zero"};
  const auto padded = static_cast<double>(std::bit_ceil(cell.shape.rows));
  return {.value = std::pow(1 + std::sqrt(8 * std::log(padded / kFlatteningDelta) / rank), 2),
          .delta = kFlatteningDelta};
}

std::vector<Guarantee> guarantees() {
  return {
      {.name = "leverage_sandwich",
       .metrics = {"largest_ratio", "largest_inverse_ratio"},
       .help = "Each ratio lies between sigma_max(Pi_1 U)^-2 and sigma_min(Pi_1 U)^-2",
       .hypotheses = "no Pi_2; the trials in which Pi_1 keeps the rank",
       .bound = sandwich_bound},
      {.name = "hadamard_flattening",
       .kind = ClaimKind::kTail,
       .metrics = {"hadamard_coherence"},
       .help = "The coherence after the transform is at most (1 + sqrt(8 log(n/delta)/rank))^2, "
               "with n the rows padded to a power of two",
       .hypotheses = "none",
       .bound = flattening_bound}};
}

MetricScale metric_scale(const Case& cell, const std::string& metric) {
  return {fact(cell, "score_rounding"), metric == "score_error" ? 1 : kNoValue};
}

std::any answer_solver(const Method& /*judged*/, const Answer& answer) {
  return Solver([&answer](const Operator<double>& a, const Arguments&,
                          const RandomStream&) -> FastLeverageResult {
    return {answer.vector("scores"), answer.sketch(a.rows())};
  });
}

}  // namespace
}  // namespace sketchlab::leverage

sketchlab::Task sketchlab::leverage_task() {
  return {
      .name = "leverage",
      .help = "Estimate the leverage score of each row",
      .methods = {leverage::exact_method(), leverage::fast_method()},
      .metrics = leverage::metrics(),
      .guarantees = leverage::guarantees(),
      .quantities = with_spectrum_quantities(
          {{"rank", "The singular values of A above its rounding level",
            [](const Case& cell, double) { return static_cast<double>(Spectrum(cell).rank()); }}}),
      .scale = leverage::metric_scale,
      .reference_effort = dense_svd_effort,
      .prepare = leverage::prepare,
      .errors = {{"score_error"}},
      .answer_solver = leverage::answer_solver};
}
