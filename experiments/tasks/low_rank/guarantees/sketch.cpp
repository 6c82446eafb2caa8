// Bounds for sketching methods beyond those of Halko, Martinsson and Tropp. docs/proofs.md derives
// them. A complex Gaussian sketch has smaller inverse moments than a real one, so it meets them
// too.
#include <fmt/core.h>

#include <bit>

#include "sketchlab/experiments/methods/sketch_variance.h"
#include "sketchlab/experiments/tasks/low_rank/guarantees.h"

namespace sketchlab::low_rank {
namespace {

Bound srht_bound(const Instance& cell, const std::string& metric) {
  const Arguments& arguments = cell.variant.arguments;
  if (std::string unmet = unmet_for_srht(arguments); !unmet.empty()) return {.unmet = unmet};
  if (arguments.flag("replacement")) return {.unmet = "needs sampling without replacement"};
  const Optimum best(cell);
  if (best.k < 4) return {.unmet = "needs k >= 4, for delta < 1"};
  const auto n = static_cast<double>(std::bit_ceil(cell.shape.cols));
  const double l =
      std::min(best.k + arguments.real("p"), static_cast<double>(cell.shape.shorter_side()));
  const double least =
      4 * std::pow(std::sqrt(best.k) + std::sqrt(8 * std::log(best.k * n)), 2) * std::log(best.k);
  if (l < least) return {.unmet = fmt::format("needs l >= {}", std::ceil(least))};
  const double factor = std::sqrt(1 + 7 * n / l);
  return {.value = after_any_cut(cell,
                                 metric)(factor * (metric == "spectral_error" ? best.s : best.tau)),
          .delta = 3 / best.k,
          .rounding = factor * best.spectrum.rounding()};
}

Bound krylov_bound(const Instance& cell, const std::string& metric) {
  if (std::string unmet = unmet_for_gaussian(cell); !unmet.empty()) return {.unmet = unmet};
  const auto q = static_cast<double>(power_steps(cell.variant.arguments));
  if (q < 1) return {.unmet = "needs q >= 1"};
  const Optimum best(cell);
  // On the square, from the tail's sum of squares over s^2.
  const auto factor = [&](double tail) {
    return std::exp(
        std::pow(std::log(4 + (best.s == 0 ? 0 : 4 * inverse_moment(cell) * tail)) / q, 2) / 16);
  };
  if (solver_of(cell.variant).needs_psd)
    return nystrom_spectral_mean(cell, factor(best.spectrum.sum_from(best.rank) / best.s));
  const double uncut = best.s * std::sqrt(factor(std::pow(best.tau / best.s, 2)));
  return {.value = after_any_cut(cell, metric)(uncut), .rounding = gaussian_rounding(cell)};
}

// The result is no projection, so a cut to rank k turns an error b into at most tau + 2b.
Bound two_sided_bound(const Instance& cell, const std::string& /*metric*/) {
  const Arguments& arguments = cell.variant.arguments;
  if (!arguments.has("row_samples")) return {.unmet = "needs the core oversampled"};
  if (std::string unmet = unmet_for_gaussian(cell); !unmet.empty()) return {.unmet = unmet};
  const Optimum best(cell);
  const double l = best.k + arguments.real("p");
  const auto t = static_cast<double>(std::min(arguments.count("row_samples"), cell.shape.rows));
  if (t < l + 2) return {.unmet = "needs min(row_samples, rows) >= k + p + 2"};
  const double gain = std::sqrt(1 + l / (t - l - 1));
  const double uncut = gain * std::sqrt(1 + inverse_moment(cell)) * best.tau;
  return {.value = is_cut(cell.variant) ? best.tau + 2 * uncut : uncut,
          .rounding = 2 * gain * gaussian_rounding(cell)};
}

}  // namespace

std::vector<Guarantee> sketch_guarantees() {
  return {
      {.name = "srht_embedding",
       .title = "Error of the SRHT range finder",
       .kind = ClaimKind::kTail,
       .metrics = {"spectral_error", "frobenius_error"},
       .statement = R"(Either error is at most $\sqrt{1 + 7n/l}$ times the best at rank $k$, )"
                    R"(with $n$ the columns padded to a power of two; $\delta = 3/k$)",
       .source = "after Tropp 2011",
       .hypotheses = "srht with signs and without replacement, k >= 4, "
                     "l >= 4 (sqrt(k) + sqrt(8 log(kn)))^2 log(k)",
       .bound = srht_bound},
      {.name = "krylov_expected",
       .title = "Expected error of block Krylov iteration",
       .kind = ClaimKind::kMean,
       .metrics = {"uncut_spectral_error", "spectral_error"},
       .statement = R"(Before the cut, $\|E\|^2 \le s^2 \exp(\log(4R)^2/(16 q^2))$, with $R = )"
                    R"(1 + k \tau^2/((p-1) s^2)$; for nystrom, $\|E\|$ and the eigenvalues )"
                    "stand for the squares",
       .source = "after Tropp and Webber",
       .hypotheses = "a Gaussian sketch, p >= 2, l <= N, q >= 1",
       .bound = krylov_bound,
       .squared = true,
       .methods = {"nystrom"},
       .coverage =
           [](const Variant& variant, const std::string& metric) {
             return Coverage{!solver_of(variant).needs_psd ||
                             (variant.arguments.flag_or("krylov", false) && is_spectral(metric))};
           }},
      {.name = "two_sided_sketch",
       .title = "Expected error of a single pass",
       .kind = ClaimKind::kMean,
       .metrics = {"frobenius_error"},
       .statement = R"($\|E\|_F^2 \le (1 + l/(t-l-1)) (1 + k/(p-1)) \tau^2$)",
       .source = "Tropp, Yurtsever, Udell and Cevher 2017",
       .hypotheses = "the core oversampled, a Gaussian sketch, p >= 2, l <= N, t >= l + 2",
       .bound = two_sided_bound,
       .squared = true},
  };
}

}  // namespace sketchlab::low_rank
