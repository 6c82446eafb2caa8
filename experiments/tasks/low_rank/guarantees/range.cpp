// Further results on the range of a sketch: its error, its angles and its singular values.
// docs/proofs.md derives them.
#include <fmt/core.h>

#include "sketchlab/experiments/methods/sketch_variance.h"
#include "sketchlab/experiments/statistics/distributions.h"
#include "sketchlab/experiments/tasks/low_rank/guarantees.h"
#include "sketchlab/experiments/tasks/low_rank/range_parameters.h"

namespace sketchlab::low_rank {
namespace {

double power_of(const Arguments& arguments) {
  return 2 * static_cast<double>(power_steps(arguments)) + 1;
}

double width_of(const Instance& cell) {
  return static_cast<double>(sketch_width(cell.variant.arguments, cell.shape));
}

// The Nystrom method is the range finder on the root of A, so its error is the square of that one.
Bound gaussian_spectral(const Instance& cell, const std::string& /*metric*/) {
  if (std::string unmet = unmet_for_gaussian(cell); !unmet.empty()) return {.unmet = unmet};
  if (solver_of(cell.variant).needs_psd) return nystrom_power_mean(cell);
  const Optimum best(cell);
  if (best.s == 0) return {.value = 0, .rounding = gaussian_rounding(cell)};
  const double w = power_of(cell.variant.arguments);
  const auto with_sum = [&](double sum) {
    return best.s * std::pow(1 + inverse_moment(cell) * sum, 0.5 / w);
  };
  const auto [least, most] = best.spectrum.power_sum_from(best.rank, 2 * w, best.s);
  return {.value = with_sum(most),
          .rounding = gaussian_rounding(cell),
          .overstated_by = with_sum(most) - with_sum(least)};
}

// The rounding error of A Omega turns vector j by that over sigma_j, times what Omega_1^+ adds.
Bound angles(const Instance& cell, const std::string& metric) {
  const Optimum best(cell);
  if (best.rank >= cell.shape.shorter_side()) return {"needs k < min(rows, cols)"};
  if (best.spectrum.next_value(best.rank - 1) - best.s <= best.spectrum.rounding())
    return {"needs a gap: sigma_k > sigma_{k+1}"};
  const double sigma = best.spectrum.next_value((cell.index > 0 ? cell.index : best.rank) - 1);
  const double noise = cell.variant.coarseness() * best.spectrum.frobenius_rounding() / sigma;
  const double damping = std::pow(best.s / sigma, power_of(cell.variant.arguments));
  const auto of_angle = [=](double theta) {
    const double angle = std::atan(damping * theta + noise * (1 + theta));
    if (metric == "subspace_angle") return angle;
    return metric == "angle_sines" ? std::sin(angle) : 2 * std::pow(std::sin(angle / 2), 2);
  };
  return {.column = "sketch_tangent", .of_column = of_angle, .unmet_in_trial = kNeedsFullRowRank};
}

// The x with sum sigma_j^2 / (l sigma_j^2 + x) = 1, found by its logarithm in units of ||A||_F^2.
double predicted_root(const Spectrum& spectrum, double l) {
  const auto sum = [&](double logarithm) {
    const double x = std::exp(logarithm);
    double total = 0;
    for (const double value : spectrum.values()) {
      const double square = std::pow(value / spectrum.frobenius_norm(), 2);
      total += square / (l * square + x);
    }
    return total;
  };
  return spectrum.frobenius_norm() * std::exp(least_at_most(sum, 1, -100, 0) / 2);
}

Bound predicted_error(const Instance& cell, const std::string& /*metric*/) {
  const Arguments& arguments = cell.variant.arguments;
  const Spectrum spectrum(cell);
  const double l = width_of(cell);
  if (arguments.choice("sketch") != "gaussian" || arguments.count("q") > 0 ||
      cell.shape.is_complex || !spectrum.is_whole() || l < 2 ||
      l >= static_cast<double>(spectrum.rank()))
    return {};
  const double high = predicted_root(spectrum, l - 1);
  return {.value = high, .overstated_by = high - predicted_root(spectrum, l)};
}

// If the sketch keeps half of every squared length in V_1, then ||Z||_F is at most twice the norm
// of the cross term Sigma_2 Omega_2 Omega_1^*, which Markov's inequality bounds by its mean square.
Bound relative_error(const Instance& cell, double cross_share, double not_embedded,
                     std::string constants) {
  const Optimum best(cell);
  const double delta = kMarkovDelta + not_embedded;
  if (delta >= 1) return {"needs a wider sketch, for delta < 1"};
  return {
      .value = std::sqrt(1 + 4 * cross_share / kMarkovDelta) * best.tau,
      .delta = delta,
      .constants = fmt::format("d={}{}", kMarkovDelta, constants),
      .rounding = std::sqrt(static_cast<double>(2 * cell.shape.cols)) * 4 * kEpsilon * best.total};
}

Bound srht_relative(const Instance& cell, const std::string& /*metric*/) {
  if (std::string unmet = unmet_for_srht(cell.variant.arguments); !unmet.empty()) return {unmet};
  if (cell.shape.is_complex) return {"needs a real matrix"};
  const double k = cell.variant.arguments.real("k");
  const HadamardFailure failure = hadamard_failure(k, width_of(cell), cell.shape.cols, 0.153);
  return relative_error(cell, k / width_of(cell), failure.chance,
                        fmt::format(" d'={}", failure.long_row));
}

Bound sketch_relative(const Instance& cell, const std::string& /*metric*/) {
  if (cell.shape.is_complex) return {"needs a real matrix"};
  const SketchVariance variance =
      sketch_variance(cell.variant.arguments, width_of(cell), cell.shape.cols);
  if (!variance.unmet.empty()) return {variance.unmet};
  const double k = cell.variant.arguments.real("k");
  return relative_error(cell, variance.of_any_product(k, 0, 1),
                        4 * variance.of_any_product(k * k, k, k), "");
}

}  // namespace

std::vector<Guarantee> range_guarantees() {
  const std::vector<std::string> projections{"range_finder", "rsvd", "block_krylov"};
  return {
      {.name = "gaussian_spectral",
       .title = "Expected square of the spectral error",
       .kind = ClaimKind::kMean,
       .metrics = {"spectral_error"},
       .statement = R"($\|E\|^2 \le (s^{2w} + k/(p-1) \sum_{j>k} \sigma_j^{2w})^{1/w}$, with )"
                    R"($w = 2q+1$; for nystrom, $\|E\|$ and the eigenvalues stand for the )"
                    "squares",
       .source = "after Tropp and Webber 2023",
       .hypotheses = "a Gaussian sketch, p >= 2, l <= N",
       .bound = gaussian_spectral,
       .squared = true,
       .methods = {"range_finder", "nystrom"}},
      {.name = "angle_structural",
       .title = "Angles and singular values of the range finder",
       .metrics = {"subspace_angle", "singular_value_error", "angle_sines",
                   "singular_value_errors"},
       .statement = R"(With $t_j = (s/\sigma_j)^{2q+1} \|\Omega_2 \Omega_1^+\|$ for $j \le )"
                    "k$: angle $j$ from the leading vectors to the range has a tangent of "
                    R"(at most $t_j$, and $\sigma_j^2/\hat\sigma_j^2 - 1 \le t_j^2$)",
       .source = "after Saibaba 2019",
       .hypotheses = "any sketch; a gap at k < N; the trials in which Omega_1 has full row rank. "
                     "Each j is judged where the config names the series",
       .bound = angles,
       .needs = needing({"sketch_tangent"}),
       .methods = {"range_finder"},
       .coverage =
           [](const Variant&, const std::string& metric) {
             return metric.ends_with('s') ? only_if_asked(metric) : Coverage{};
           }},
      {.name = "predicted_error",
       .title = "Predicted error of the range finder",
       .kind = ClaimKind::kPrediction,
       .metrics = {"frobenius_error"},
       .statement = R"($f(l) \le \mathbb{E} \|E\|_F^2 \le f(l-1)$, where $x = f(l)$ solves )"
                    R"($\sum \sigma_j^2/(l \sigma_j^2 + x) = 1$. That it lies between them is )"
                    "a conjecture",
       .source = "f(l) is the approximation of Derezinski, Liang, Liao and Mahoney 2020",
       .hypotheses =
           "a real matrix whose whole spectrum is known, a Gaussian sketch, q = 0, 2 <= l < rank",
       .bound = predicted_error,
       .squared = true,
       .methods = {"range_finder"}},
      {.name = "srht_relative",
       .title = "Uniform columns after the Hadamard transform",
       .kind = ClaimKind::kTail,
       .metrics = {"frobenius_error"},
       .statement = R"($\|E\|_F^2 \le (1 + 4k/(d l)) \tau^2$; $\delta = d + d' + k )"
                    R"(\exp(-0.153 l/M)$, with $M = (\sqrt{k} + \sqrt{8 \log(n/d')})^2$ for )"
                    "$n$ padded columns",
       .source = "from Tropp 2011 and HMT Theorem 9.1",
       .hypotheses = "a real matrix, srht with signs, l large enough for delta < 1",
       .bound = srht_relative,
       .methods = projections},
      {.name = "sketch_relative",
       .title = "Relative error from the variance of a sketch",
       .kind = ClaimKind::kTail,
       .metrics = {"frobenius_error"},
       .statement = R"($\|E\|_F^2 \le (1 + 4k/(d l)) \tau^2$; $\delta = d + 4k(k+1)/l$. These )"
                    "are the terms for independent signs; each sketch takes those of "
                    "structured_variance",
       .source = "after Sarlos 2006",
       .hypotheses = "a real matrix, any sketch with its signs but the Gaussian, l large enough "
                     "for delta < 1",
       .bound = sketch_relative,
       .methods = projections,
       .coverage = [](const Variant& variant, const std::string&) {
         return Coverage{variant.arguments.choice("sketch") != "gaussian"};
       }}};
}

}  // namespace sketchlab::low_rank
