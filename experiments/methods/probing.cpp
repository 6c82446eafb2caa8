#include "sketchlab/experiments/methods/probing.h"

#include <fmt/core.h>

#include <numbers>
#include <numeric>

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"

namespace sketchlab {
namespace {

// The parts off the diagonal are summed apart, since a difference would cancel.
struct Entries {
  arma::vec diagonal;
  double norm = 0;
  double off_diagonal = 0;
  double symmetric_off_diagonal = 0;
};

Entries sparse_entries(const arma::sp_mat& a) {
  const auto norm_without_diagonal = [](arma::sp_mat b) {
    b.diag().zeros();
    b.sync();
    return euclidean_norm(b.values, b.n_nonzero);
  };
  return {arma::vec(a.diag()), euclidean_norm(a.values, a.n_nonzero), norm_without_diagonal(a),
          norm_without_diagonal(0.5 * a + 0.5 * a.t())};
}

Entries entries_of(const Operator<double>& a) {
  if (const auto* sparse = dynamic_cast<const SparseOperator<double>*>(&a)) {
    return sparse_entries(sparse->matrix());
  }
  constexpr Index kTogether = 64;
  Entries entries{arma::vec(a.rows())};
  for (Index begin = 0; begin < a.cols(); begin += kTogether) {
    const Indices part = index_range(begin, std::min(a.cols(), begin + kTogether));
    arma::mat block = a.select_columns(part);
    entries.norm = std::hypot(entries.norm, frobenius_norm(block));
    arma::mat symmetric = 0.5 * block + 0.5 * a.select_rows(part).t();
    for (const Index j : part) {
      entries.diagonal[j] = std::exchange(symmetric(j, j - begin), 0);
      block(j, j - begin) = 0;
    }
    entries.off_diagonal = std::hypot(entries.off_diagonal, frobenius_norm(block));
    entries.symmetric_off_diagonal =
        std::hypot(entries.symmetric_off_diagonal, frobenius_norm(symmetric));
  }
  return entries;
}

// The rank, if it is at most `most`. A few spare vectors tell a low rank from a sketch's bad luck.
std::optional<Index> low_rank_of(const Operator<double>& a, Index most) {
  const Index width = std::min(most, a.cols()) + 10;
  const arma::mat image =
      a.multiply(gaussian_matrix<double>(a.cols(), width, RandomStream(0, Purpose::kScoring)));
  const Index rank = compact_svd(image).values.n_elem;
  return rank <= most ? std::optional(rank) : std::nullopt;
}

Feasibility not_square(const MatrixShape& shape) {
  return {fmt::format("this task needs a square matrix, not {} x {}", shape.rows, shape.cols)};
}

}  // namespace

std::shared_ptr<const Method> any_probing_method() {
  return any_real_method({}, [](const Arguments&, const MatrixShape& shape) {
    return shape.rows == shape.cols ? Feasibility{} : not_square(shape);
  });
}

Feasibility probing_feasibility(const Arguments& arguments, const MatrixShape& shape, Split split) {
  if (shape.rows != shape.cols) return not_square(shape);
  const Index c = arguments.count("samples");
  if (c < split.parts)
    return {fmt::format("this method needs samples >= {}, not {}", split.parts, c)};
  Feasibility found = sketch_feasibility(arguments, shape, split.probes(c), shape.cols);
  found.effort.flops *= static_cast<double>(split.parts);
  found.effort.bytes += 2 * static_cast<double>(c) * shape.vector_pair_bytes();
  return found;
}

ProbedMatrix examine_entries(const Preparation& preparation) {
  const Operator<double>& a = *real_matrix(preparation.matrix).a;
  const Entries entries = entries_of(a);
  require_in_range(entries.norm, "||A||_F");
  const auto trace =
      static_cast<double>(std::accumulate(entries.diagonal.begin(), entries.diagonal.end(), 0.0L));
  Facts facts = {
      {"trace", {trace}},
      {"frobenius_norm", {entries.norm}},
      {"symmetric_norm",
       {std::hypot(entries.symmetric_off_diagonal, frobenius_norm<double>(entries.diagonal))}},
      {"off_diagonal_norm", {entries.symmetric_off_diagonal}}};
  Index widest = 0;
  for (const Variant* variant : preparation.variants) {
    if (has_smooth_draws(variant->arguments) && variant->arguments.has("samples"))
      widest = std::max(widest, split_of(*variant).range(variant->arguments.count("samples")));
  }
  if (const auto rank = widest > 0 ? low_rank_of(a, widest) : std::nullopt)
    facts["low_rank"] = {static_cast<double>(*rank)};
  return {entries.diagonal, entries.off_diagonal, std::move(facts)};
}

Effort examination_effort(const MatrixShape& shape) {
  return {2 * column_scan_flops(shape), shape.bytes + 128 * shape.vector_pair_bytes()};
}

SketchVariance probe_moments(const Instance& cell) {
  const Arguments& arguments = cell.variant.arguments;
  return sketch_variance(
      arguments, static_cast<double>(split_of(cell.variant).probes(arguments.count("samples"))),
      cell.shape.cols);
}

// A sparse or structured sketch has rare large errors, so its test goes by the variance.
Bound deflated_mean(const Instance& cell, double norm) {
  const Arguments& arguments = cell.variant.arguments;
  Bound bound{.value = fact(cell, "trace")};
  if (has_plain_entries(arguments)) return bound;
  SketchVariance variance = probe_moments(cell);
  if (!variance.unmet.empty()) return {variance.unmet};
  if (split_of(cell.variant).deflation == Deflation::kByOtherProbes) {
    if (!has_independent_rows(arguments))
      return {
          "needs independent probes: the sketch gaussian, rademacher, achlioptas or khatri_rao"};
    variance = sketch_variance(arguments, 1, cell.shape.cols);  // no mean varies more than one term
  }
  bound.deviation = std::sqrt(variance.of_any_trace(static_cast<double>(cell.shape.cols))) * norm;
  return bound;
}

// Rounding errors of A, and singular values at that level, reach the estimate through Omega_1^+. By
// HMT Proposition 10.4, its norm exceeds t e sqrt(l)/(p+1) with a chance of at most t^-(p+1). With
// little oversampling no useful t makes that negligible, and the claim is then a tail.
Bound exact_at_low_rank(const Instance& cell, const std::string& /*metric*/) {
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

}  // namespace sketchlab
