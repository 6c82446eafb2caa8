#include <cmath>

#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"
#include "sketchlab/experiments/tasks/low_rank/spectrum.h"

namespace sketchlab::low_rank {

std::vector<Metric> metrics() {
  return {
      {"spectral_error", "||E||"},
      {"frobenius_error", "||E||_F"},
      {"sigma_k1", "s = sigma_{k+1}, the least spectral error at rank k"},
      {"tail_frobenius", "tau = ||A - A_k||_F, the least Frobenius error at rank k"},
      {.name = "spectral_ratio",
       .help = "||E|| / s; empty where s is at rounding level",
       .may_be_empty = true},
      {.name = "frobenius_ratio",
       .help = "||E||_F / tau; empty where s is at rounding level",
       .may_be_empty = true},
      {"rank", "The result's singular values above the rounding level of A"},
      {"passes", "Reads of all of A by the algorithm"},
      {"matvecs", "Vectors that the algorithm multiplied by A or A*"},
      {.name = "posterior_bound",
       .help = "The estimate of ||E|| in hmt_posterior; empty for a complex A",
       .may_be_empty = true},
      {.name = "structural_spectral_bound",
       .help = "This trial's spectral bound in hmt_structural, before any cut to rank k",
       .may_be_empty = true},
      {.name = "structural_frobenius_bound",
       .help = "This trial's Frobenius bound in hmt_structural, before any cut to rank k",
       .may_be_empty = true},
      {.name = "largest_coefficient",
       .help = "The largest magnitude among an interpolation's coefficients, outside its identity",
       .may_be_empty = true,
       .methods = {"interpolative", "id_svd"}},
      {.name = "row_extraction_bound",
       .help = "This trial's bound in row_extraction, before any cut to rank k",
       .may_be_empty = true,
       .methods = {"interpolative", "id_svd"}},
      {.name = "singular_value_error",
       .help = "The largest relative error of the k leading singular values above rounding level",
       .on_request = true,
       .may_be_empty = true},
      {.name = "subspace_angle",
       .help = "The largest angle in radians from the k leading left singular vectors to the "
               "result's range; empty where sigma_k = sigma_{k+1}",
       .on_request = true,
       .may_be_empty = true},
      {.name = "orthogonality_loss",
       .help = "The largest ||X*X - I|| among the factors X that should be orthonormal",
       .on_request = true,
       .may_be_empty = true},
  };
}

MetricScale metric_scale(const Case& cell, const std::string& metric) {
  const Spectrum spectrum(cell);
  const std::size_t k = cell.variant.arguments.count("k");
  const auto in_units = [](MetricScale scale, double unit) {
    return unit > 0 ? MetricScale{scale.rounding / unit, scale.zero_answer / unit} : MetricScale{};
  };
  const MetricScale spectral{spectrum.rounding(), spectrum.norm()};
  const MetricScale frobenius{spectrum.frobenius_rounding(), spectrum.frobenius_norm()};
  if (metric == "spectral_error") return spectral;
  if (metric == "frobenius_error") return frobenius;
  if (metric == "spectral_ratio") return in_units(spectral, spectrum.next_value(k));
  if (metric == "frobenius_ratio") return in_units(frobenius, spectrum.tail(k));
  if (metric == "sigma_k1") return {spectral.rounding};
  if (metric == "tail_frobenius") return {frobenius.rounding};
  return {};
}

std::vector<Quantity> quantities() {
  const auto k = [](const Case& cell) { return cell.variant.arguments.count("k"); };
  return {
      {"sigma_k1", "sigma_{k+1}",
       [k](const Case& cell, double) { return Spectrum(cell).next_value(k(cell)); }},
      {"tail_frobenius", "||A - A_k||_F",
       [k](const Case& cell, double) { return Spectrum(cell).tail(k(cell)); }},
      {"spectral_norm", "||A||", [](const Case& cell, double) { return Spectrum(cell).norm(); }},
      {"frobenius_norm", "||A||_F",
       [](const Case& cell, double) { return Spectrum(cell).frobenius_norm(); }},
      {.name = "sigma",
       .help = "sigma(j) is singular value j, counted from 1; zero past the last",
       .value =
           [](const Case& cell, double j) {
             if (!(j >= 1) || j != std::floor(j)) return kNoValue;
             return Spectrum(cell).next_value(
                 static_cast<std::size_t>(std::min(j - 1, kLargestDimension)));
           },
       .indexed = true},
  };
}

}  // namespace sketchlab::low_rank
