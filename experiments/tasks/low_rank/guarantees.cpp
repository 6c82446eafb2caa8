#include "sketchlab/experiments/tasks/low_rank/guarantees.h"

#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"
#include "sketchlab/experiments/tasks/low_rank/solver.h"

namespace sketchlab::low_rank {

std::function<double(double)> after_any_cut(const Case& cell, const std::string& metric) {
  if (!solver_of(cell.variant).cuts_to_k) return [](double bound) { return bound; };
  const Spectrum spectrum(cell);
  const std::size_t k = cell.variant.arguments.count("k");
  if (metric == "spectral_error") {
    return [s = spectrum.next_value(k)](double bound) { return bound + s; };
  }
  return [tau = spectrum.tail(k)](double bound) { return std::hypot(bound, tau); };
}

std::vector<Guarantee> guarantees() {
  std::vector<Guarantee> table = hmt_gaussian_guarantees();
  table.push_back(hmt_posterior_guarantee());
  table.push_back(hmt_structural_guarantee());
  table.push_back(strong_rrqr_guarantee());
  table.push_back(row_extraction_guarantee());
  table.push_back(eckart_young_guarantee());
  return table;
}

}  // namespace sketchlab::low_rank
