#include <fmt/core.h>

#include "sketchlab/experiments/methods/parameters.h"
#include "sketchlab/experiments/methods/sketch_variance.h"
#include "sketchlab/experiments/statistics/distributions.h"
#include "sketchlab/experiments/tasks/embedding/embedding_task.h"

namespace sketchlab::embedding {
namespace {

// The default of `samples` spells it out too.
constexpr double kJlDelta = 0.05;

// From a density of 1/3, no moment of an entry of fjlt's sparse matrix exceeds a normal variate's.
bool has_normal_tails(const Arguments& arguments, Index dimension) {
  const SketchOptions options = sketch_options(arguments);
  if (options.kind == SketchKind::kFjlt) return 3 * fjlt_density(options, dimension) >= 1 - 1e-12;
  return has_independent_entries(arguments) || options.kind == SketchKind::kOrthogonal;
}

// eps^2/4 - eps^3/6 rises from 0 to 1/12 as eps goes to 1.
Bound jl_bound(const Instance& cell, const std::string& /*metric*/) {
  if (!has_normal_tails(cell.variant.arguments, cell.shape.cols))
    return {
        "needs the sketch gaussian, rademacher, achlioptas or orthogonal, or fjlt of density >= "
        "1/3"};
  const auto points = static_cast<double>(cell.shape.rows);
  const double exponent = std::log(points * (points - 1) / kJlDelta);
  const double c = cell.variant.arguments.real("samples");
  if (c < 12 * exponent) {
    return {.unmet = fmt::format("needs samples >= {}, for eps <= 1", std::ceil(12 * exponent))};
  }
  const auto logarithm = [c](double eps) { return -c * eps * eps * (0.25 - eps / 6); };
  return {.value = least_at_most(logarithm, -exponent, 0, 1), .delta = kJlDelta};
}

// Beta(c/2, (n-c)/2) is the share of chi^2_c in its sum with chi^2_{n-c}.
Bound exact_law(const Instance& cell, const std::string& /*metric*/) {
  const std::string& sketch = cell.variant.arguments.choice("sketch");
  if (sketch != "gaussian" && sketch != "orthogonal")
    return {"needs the sketch gaussian or orthogonal"};
  const double c = cell.variant.arguments.real("samples");
  const auto n = static_cast<double>(cell.shape.cols);
  if (sketch == "orthogonal" && c >= n) return {.value = 0, .kind = ClaimKind::kAlways};
  const auto outside = [&](double eps) {
    const double low = std::max(0.0, c * (1 - eps));
    const double high = c * (1 + eps);
    if (sketch == "gaussian") return chi_squared_cdf(c, low) + chi_squared_upper_tail(c, high);
    return chi_squared_ratio_cdf(c, n - c, low / (n - low)) +
           chi_squared_ratio_cdf(n - c, c, std::max(0.0, n - high) / high);
  };
  const auto points = static_cast<double>(cell.shape.rows);
  return {.value = least_at_most(outside, kJlDelta / (points * (points - 1) / 2), 0, 200),
          .delta = kJlDelta};
}

// A pair of points is a range of rank 1, and a mean of distortions is at most their root mean
// square, which is ||U^* S^* S U - I||_F / sqrt(d).
Bound by_variance(const Instance& cell, const std::string& /*metric*/) {
  const Arguments& arguments = cell.variant.arguments;
  const bool of_range = embeds_range(cell.variant);
  const SketchVariance variance = sketch_variance(arguments, arguments.real("samples"),
                                                  of_range ? cell.shape.rows : cell.shape.cols);
  if (!variance.unmet.empty()) return {variance.unmet};
  if (!of_range) return {.value = std::sqrt(variance.of_any_product(1, 1, 1))};
  const double d = fact(cell, "rank");
  if (d == 0) return {"needs a matrix that is not zero"};
  return {.value = std::sqrt(variance.of_product(d * d, d, fact(cell, "leverage_squares")) / d),
          .uncertainty = std::sqrt(fact(cell, "basis_rounding") *
                                   (variance.cross + std::abs(variance.total)))};
}

// One row gives a product of `order` independent squares of normal variates, whose moments are 1,
// 3, 15 and 105. No other vector has a larger fourth moment.
Bound khatri_rao_variance(const Instance& cell, const std::string& /*metric*/) {
  const double c = cell.variant.arguments.real("samples");
  const auto power = [order = sketch_options(cell.variant.arguments).order](double moment) {
    return std::pow(moment, order);
  };
  const double deviation = std::sqrt((power(3) - 1) / c);
  if (!cell.facts.contains(kronecker_fact(cell.variant))) {
    if (embeds_range(cell.variant) && fact(cell, "rank") != 1)
      return {"needs points, or a range of rank 1"};
    return {.value = deviation, .kind = ClaimKind::kMean, .relation = Relation::kAtMost};
  }
  const double kurtosis =
      (power(105) - 4 * power(15) + 6 * power(3) - 3) / std::pow(power(3) - 1, 2);
  return {.value = deviation, .least = 0, .variation = std::sqrt(2 + (kurtosis - 3) / c)};
}

Bound gaussian_stretch(const Instance& cell, const std::string& /*metric*/) {
  if (cell.variant.arguments.choice("sketch") != "gaussian") return {"needs a Gaussian sketch"};
  const double c = cell.variant.arguments.real("samples");
  const double d = fact(cell, "rank");
  if (d == 0 || c < d) return {"needs samples >= the rank >= 1"};
  const double t = std::sqrt(2 * std::log(2 / kJlDelta) / c);
  return {.value = std::sqrt(d / c) + t, .delta = kJlDelta, .constants = fmt::format("t={}", t)};
}

}  // namespace

std::vector<Guarantee> guarantees() {
  return {
      {.name = "jl_distortion",
       .title = "The Johnson-Lindenstrauss lemma",
       .kind = ClaimKind::kTail,
       .metrics = {"max_distortion"},
       .statement = R"(max_distortion $\le \varepsilon$, for the $\varepsilon$ with $\delta = )"
                    R"(P (P-1) \exp(-c (\varepsilon^2/4 - \varepsilon^3/6))$ on $P$ points)",
       .source = "Achlioptas 2003; for orthogonal, Dasgupta and Gupta 2003",
       .hypotheses = "the sketch gaussian, rademacher, achlioptas or orthogonal, or fjlt of "
                     "density >= 1/3; eps <= 1",
       .bound = jl_bound},
      {.name = "jl_exact",
       .title = "Distortion by the exact law of a pair",
       .kind = ClaimKind::kTail,
       .metrics = {"max_distortion"},
       .statement = R"(A pair's ratio has the law $\chi^2_c/c$ for gaussian, and $(n/c)$ )"
                    R"(Beta$(c/2, (n-c)/2)$ for orthogonal. So max_distortion $\le )"
                    R"(\varepsilon$, where $\delta$ is $P(P-1)/2$ times its mass farther than )"
                    R"($\varepsilon$ from 1)",
       .hypotheses = "the sketch gaussian or orthogonal",
       .bound = exact_law,
       .methods = {"project"}},
      {.name = "gaussian_stretch",
       .title = "Singular values of a Gaussian embedding",
       .kind = ClaimKind::kTail,
       .metrics = {"stretch_error"},
       .statement = R"(All singular values of $SU$ are within $\sqrt{d/c} + t$ of 1, for a )"
                    R"(range of rank $d$; $\delta = 2 \exp(-c t^2/2)$)",
       .source = "Davidson and Szarek 2001",
       .hypotheses = "a Gaussian sketch, c >= d",
       .bound = gaussian_stretch,
       .methods = {"subspace"}},
      {.name = "distortion_variance",
       .title = "Mean distortion of any sketch",
       .kind = ClaimKind::kMean,
       .metrics = {"mean_distortion"},
       .statement = R"(mean_distortion$^2 \le (d+1)/c$, with $d = 1$ for points and the rank )"
                    "for a range. That is for a Gaussian sketch; each sketch takes the "
                    "terms of structured_variance",
       .hypotheses = "any sketch with its signs",
       .bound = by_variance,
       .squared = true,
       .methods = {"project", "subspace"}},
      {.name = "khatri_rao_variance",
       .title = "Variance of a Khatri-Rao sketch",
       .kind = ClaimKind::kIdentity,
       .metrics = {"mean_distortion"},
       .statement = R"(For a unit Kronecker product $x$, such as $e_1$, $\|Sx\|^2$ has the )"
                    R"(variance $(3^d - 1)/c$ at the order $d$. For any other unit vector it is )"
                    "at most that",
       .source = "after Camano, Epperly, Meyer and Tropp 2025",
       .hypotheses = "the sketch khatri_rao; points, or a range of rank 1. It is an identity where "
                     "they lie on a line along such an x",
       .bound = khatri_rao_variance,
       .squared = true,
       .methods = {"project", "subspace"},
       .coverage = [](const Variant& variant, const std::string&) {
         return Coverage{takes_khatri_rao(variant)};
       }}};
}

}  // namespace sketchlab::embedding
