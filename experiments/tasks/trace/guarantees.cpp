#include <fmt/core.h>

#include <numbers>

#include "sketchlab/experiments/methods/sketch_variance.h"
#include "sketchlab/experiments/tasks/trace/trace_task.h"

namespace sketchlab::trace {
namespace {

SketchVariance probe_moments(const Instance& cell) {
  const Arguments& arguments = cell.variant.arguments;
  return sketch_variance(
      arguments, static_cast<double>(split_of(cell.variant).probes(arguments.count("samples"))),
      cell.shape.cols);
}

// In units of the norm of the symmetric part, where no square overflows.
Bound probe_variance(const Instance& cell, const std::string& /*metric*/) {
  const SketchVariance variance = probe_moments(cell);
  if (!variance.unmet.empty()) return {variance.unmet};
  const double unit = fact(cell, "symmetric_norm");
  const auto square = [&](const char* name) {
    return unit > 0 ? std::pow(fact(cell, name) / unit, 2) : 0;
  };
  const double off_diagonal = square("off_diagonal_norm");
  const double trace = square("trace");
  // What has cancelled: in the diagonal's share, and in its difference from the trace.
  const double cancelled = rounding_level(cell.shape.rows, cell.shape.cols) *
                           (variance.total < 0 ? variance.diagonal - variance.total * trace : 0);
  Bound bound{.value = unit * std::sqrt(variance.of_trace(off_diagonal, trace, 1 - off_diagonal)),
              .uncertainty = unit * std::sqrt(cancelled)};
  variance.describe(bound);
  return bound;
}

// A sparse or structured sketch has rare large errors, so its test goes by the variance. What is
// left after a deflation has no larger norm than A, but may have any diagonal.
Bound exact_trace(const Instance& cell, const std::string& metric) {
  Bound bound{.value = fact(cell, "trace")};
  if (has_plain_entries(cell.variant.arguments)) return bound;
  const Deflation deflation = split_of(cell.variant).deflation;
  const SketchVariance variance = probe_moments(cell);
  if (!variance.unmet.empty()) return {variance.unmet};
  if (deflation == Deflation::kNone) {
    const Bound error = probe_variance(cell, metric);
    bound.deviation = error.value + error.uncertainty;
  } else if (deflation == Deflation::kByOwnSketch) {
    const double on_diagonal =
        variance.diagonal + std::max(0.0, variance.total) * static_cast<double>(cell.shape.cols);
    bound.deviation =
        std::sqrt(std::max(2 * variance.cross, on_diagonal)) * fact(cell, "symmetric_norm");
  } else if (has_independent_entries(cell.variant.arguments)) {
    bound.deviation = std::sqrt(2) * fact(cell, "symmetric_norm");
  } else {
    return {"needs independent probes: the sketch gaussian, rademacher or achlioptas"};
  }
  return bound;
}

// Rounding errors of A, and singular values at that level, reach the estimate through Omega_1^+. By
// HMT Proposition 10.4, its norm exceeds t e sqrt(l)/(p+1) with a chance of at most t^-(p+1). With
// little oversampling no useful t makes that negligible, and the claim is then a tail.
Bound no_error(const Instance& cell, const std::string& /*metric*/) {
  const Arguments& arguments = cell.variant.arguments;
  if (!has_smooth_draws(arguments)) return {"needs the sketch gaussian or orthogonal"};
  const auto l = static_cast<double>(split_of(cell.variant).range(arguments.count("samples")));
  if (!cell.facts.contains("low_rank") || fact(cell, "low_rank") > l)
    return {fmt::format("needs a rank of at most {}", l)};
  const double p = l - fact(cell, "low_rank");
  const auto n = static_cast<double>(cell.shape.cols);
  const double norm = fact(cell, "frobenius_norm");
  const auto rounding_at = [&](double delta) {
    const double gain =
        std::numbers::e * std::sqrt(l) / (p + 1) * std::pow((l + 1) / delta, 1 / (p + 1));
    const double noise = 4 * kEpsilon * norm + cell.variant.psd_shift(cell.shape);
    return noise * std::sqrt(n * l) * (1 + gain * gain);
  };
  if (rounding_at(1e-12) <= 1e-6 * norm) return {.value = 0, .rounding = rounding_at(1e-12)};
  return {.value = 0, .delta = 0.05, .rounding = rounding_at(0.05), .kind = ClaimKind::kTail};
}

}  // namespace

std::vector<Guarantee> guarantees() {
  return {
      {.name = "hutchinson_variance",
       .title = "Variance of Hutchinson's estimator",
       .kind = ClaimKind::kIdentity,
       .metrics = {"trace_error"},
       .statement = R"(The variance is $2 \|S\|_F^2/c$ for Gaussian probes, and $2 (\|S\|_F^2 )"
                    R"(- \sum a_{ii}^2)/c$ for signs, with $S$ the symmetric part of $A$. )"
                    "Each other sketch takes the terms of structured_variance",
       .hypotheses = "any sketch with its signs",
       .bound = probe_variance,
       .squared = true},
      {.name = "trace_unbiased",
       .title = "The trace estimate is unbiased",
       .kind = ClaimKind::kIdentity,
       .metrics = {"estimate"},
       .statement = R"($\mathbb{E}$ estimate $= \operatorname{tr} A$)",
       .hypotheses = "any sketch with its signs; where each probe is left out in turn, one of "
                     "independent entries",
       .bound = exact_trace},
      {.name = "low_rank_exact",
       .title = "The trace of a matrix of low rank is exact",
       .metrics = {"trace_error"},
       .statement =
           "There is no error if the rank is at most $c/3$ for hutch_pp, $c/2 - 1$ for xtrace and "
           "$c - 1$ for xnystrace. Near that limit rounding errors can grow, and it is a tail",
       .source = "after Epperly, Tropp and Webber 2024",
       .hypotheses = "the sketch gaussian or orthogonal; such a rank",
       .bound = no_error,
       .methods = {"hutch_pp", "xtrace", "xnystrace"}}};
}

}  // namespace sketchlab::trace
