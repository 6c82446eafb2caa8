#include <cmath>

#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"
#include "sketchlab/experiments/tasks/spectrum.h"

namespace sketchlab::low_rank {

std::vector<Metric> metrics() {
  return {
      {"spectral_error", "||E||"},
      {"frobenius_error", "||E||_F"},
      {.name = "sigma_k1",
       .help = "s = sigma_{k+1}, the least spectral error at rank k",
       .may_be_empty = true},
      {.name = "tail_frobenius",
       .help = "tau = ||A - A_k||_F, the least Frobenius error at rank k",
       .may_be_empty = true},
      {.name = "spectral_ratio",
       .help = "||E|| / s; empty where s is at rounding level",
       .may_be_empty = true},
      {.name = "frobenius_ratio",
       .help = "||E||_F / tau; empty where s is at rounding level",
       .may_be_empty = true},
      {"rank", "The result's singular values above the rounding level of A"},
      {.name = "passes", .help = "Reads of all of A by the algorithm", .may_be_empty = true},
      {.name = "matvecs",
       .help = "Vectors that the algorithm multiplied by A or A*",
       .may_be_empty = true},
      {.name = "posterior_bound",
       .help = "The estimate of ||E|| in hmt_posterior; empty for a complex A",
       .may_be_empty = true},
      {.name = "structural_spectral_bound",
       .help = "This trial's spectral bound in hmt_structural, before any cut to rank k, or in "
               "linear_time_structural",
       .may_be_empty = true},
      {.name = "structural_frobenius_bound",
       .help = "Likewise its Frobenius bound",
       .may_be_empty = true},
      {.name = "largest_coefficient",
       .help = "The largest magnitude among an interpolation's coefficients, outside its identity",
       .may_be_empty = true,
       .methods = {"interpolative", "id_svd"}},
      {.name = "row_extraction_bound",
       .help = "This trial's bound in row_extraction, before any cut to rank k",
       .may_be_empty = true,
       .methods = {"interpolative", "id_svd"}},
      {.name = "terms",
       .help = "The columns of the result's factors, also those at rounding level",
       .methods = {"adaptive_range_finder", "adaptive_qb"}},
      {.name = "uncut_spectral_error",
       .help = "||E|| of block_krylov's projection, before the cut to rank k",
       .may_be_empty = true,
       .methods = {"block_krylov"}},
      {.name = "previous_error",
       .help = "||E||_F before the last round of columns drawn by the residual",
       .may_be_empty = true,
       .methods = {"adaptive_cx", "dual_set_cx"}},
      {.name = "trace_error",
       .help = "tr E, which is the nuclear norm of E, for the methods that need a psd A",
       .may_be_empty = true,
       .methods = {"nystrom", "rp_cholesky"}},
      {.name = "sampling_error",
       .help = "The Frobenius distance from A to its sparsified form, before the cut to rank k",
       .may_be_empty = true,
       .methods = {"sparsify"}},
      {.name = "entries",
       .help = "The entries of A that were kept or seen",
       .may_be_empty = true,
       .methods = {"sparsify", "complete"}},
      {.name = "iterations",
       .help = "The steps of the completion's solver",
       .may_be_empty = true,
       .methods = {"complete"}},
      {.name = "solver_residual",
       .help = "That solver's last residual; above `accuracy`, it has not converged",
       .may_be_empty = true,
       .methods = {"complete"}},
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
  const auto in_units = [](MetricScale scale, double unit) {
    return unit > 0 ? MetricScale{scale.rounding / unit, scale.zero_answer / unit} : MetricScale{};
  };
  const MetricScale spectral{spectrum.rounding(), spectrum.norm()};
  const MetricScale frobenius{spectrum.frobenius_rounding(), spectrum.frobenius_norm()};
  if (metric == "spectral_error" || metric == "uncut_spectral_error") return spectral;
  if (metric == "frobenius_error" || metric == "previous_error") return frobenius;
  if (metric == "sigma_k1") return {spectral.rounding};
  if (metric == "tail_frobenius" || metric == "sampling_error") return {frobenius.rounding};
  if (metric == "trace_error") {
    return {static_cast<double>(cell.shape.rows) * spectral.rounding, spectrum.sum_from(0)};
  }
  if (metric == "orthogonality_loss") return {rounding_level(cell.shape.rows, cell.shape.cols)};
  const bool has_k = cell.variant.arguments.has("k");
  const std::size_t k = has_k ? cell.variant.arguments.count("k") : spectrum.rank();
  if (k > 0 && spectrum.rank() > 0 && metric == "singular_value_error") {
    return {spectrum.rounding() / spectrum.next_value(std::min(k, spectrum.rank()) - 1)};
  }
  if (!has_k) return {};
  if (metric == "subspace_angle") {
    return in_units({spectrum.rounding()}, spectrum.next_value(k - 1) - spectrum.next_value(k));
  }
  if (metric == "spectral_ratio") return in_units(spectral, spectrum.next_value(k));
  if (metric == "frobenius_ratio") return in_units(frobenius, spectrum.tail(k));
  return {};
}

std::vector<Quantity> quantities() {
  const auto at_k = [](double (Spectrum::*error)(std::size_t) const) {
    return [error](const Case& cell, double) {
      const Arguments& arguments = cell.variant.arguments;
      return arguments.has("k") ? (Spectrum(cell).*error)(arguments.count("k")) : kNoValue;
    };
  };
  return with_spectrum_quantities({
      {"sigma_k1", "sigma_{k+1}", at_k(&Spectrum::next_value)},
      {"tail_frobenius", "||A - A_k||_F", at_k(&Spectrum::tail)},
  });
}

}  // namespace sketchlab::low_rank
