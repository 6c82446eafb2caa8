#include "sketchlab/experiments/tasks/low_rank/solver.h"

#include <fmt/core.h>

#include "sketchlab/experiments/tasks/low_rank/residual_norms.h"

namespace sketchlab::low_rank {
namespace {

// Scoring takes some tens of Lanczos steps, at the speed of memory, and may form the residual.
Effort scoring_effort(const MatrixShape& shape, double rank) {
  const double vectors = static_cast<double>(shape.rows + shape.cols) * rank;
  return {.flops = 400 * (product_flops(shape) + 4 * vectors),
          .bytes = (residual_fits(shape) ? 2 * shape.dense_bytes() : 0) +
                   6 * vectors * shape.scalar_bytes()};
}

Outlook outlook_of(const Solver& solver, const Arguments& arguments, const MatrixShape& shape) {
  if (arguments.count("k") > shape.shorter_side()) {
    return {.skip_reason = fmt::format("k = {} exceeds the shorter side of this {} x {} matrix",
                                       arguments.count("k"), shape.rows, shape.cols)};
  }
  if (shape.is_complex && !solver.complex) {
    return {.skip_reason = "this method takes real matrices only"};
  }
  const Effort own = solver.effort ? solver.effort(arguments, shape) : Effort{};
  const Effort scoring =
      scoring_effort(shape, static_cast<double>(solver.largest_rank(arguments, shape)));
  return {.deterministic = solver.deterministic && solver.deterministic(arguments),
          .effort = {own.flops + scoring.flops, std::max(own.bytes, scoring.bytes)}};
}

}  // namespace

Method make_method(Declaration declaration, std::vector<std::string> guarantees, Solver solver) {
  const auto outlook = [solver](const Arguments& arguments, const MatrixShape& shape) {
    return outlook_of(solver, arguments, shape);
  };
  return {std::move(declaration), std::move(guarantees), outlook, std::move(solver)};
}

Parameter rank_parameter() {
  return {.name = "k", .help = "the target rank", .min = 1, .max = kLargestDimension};
}

double product_flops(const MatrixShape& shape) {
  const bool full = shape.storage == Storage::kDense || shape.storage == Storage::kOnDemand;
  return full ? shape.dense_bytes() / 4 : shape.bytes / 4;
}

}  // namespace sketchlab::low_rank
