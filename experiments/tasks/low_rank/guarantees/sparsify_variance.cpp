#include "sketchlab/experiments/tasks/low_rank/guarantees.h"

namespace sketchlab::low_rank {
namespace {

// An entry is off by its own size if dropped, and by 1/u - 1 times that if kept.
Bound sparsified_error(const Case& cell, const std::string& /*metric*/) {
  const Arguments& arguments = cell.variant.arguments;
  if (arguments.choice("weighting") != "uniform") return {.unmet = "needs the weighting uniform"};
  const double odds = (1 - arguments.real("fraction")) / arguments.real("fraction");
  const double norm = Spectrum(cell).frobenius_norm();
  return {.value = std::sqrt(odds) * norm,
          .least = std::min(1.0, odds) * norm,
          .greatest = (odds > 0 ? std::max(1.0, odds) : 0) * norm};
}

}  // namespace

Guarantee sparsify_variance_guarantee() {
  return {.name = "sparsify_variance",
          .kind = ClaimKind::kIdentity,
          .relation = Relation::kEquals,
          .metrics = {"sampling_error"},
          .help = "Ex ||A - the sparse matrix||_F^2 = (1/u - 1) ||A||_F^2",
          .hypotheses = "each entry is kept with the same chance u",
          .bound = sparsified_error,
          .squared = true};
}

}  // namespace sketchlab::low_rank
