#pragma once

#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/experiments/tasks/low_rank/solver.h"
#include "sketchlab/experiments/tasks/low_rank/target.h"

namespace sketchlab::low_rank {

// The wanted metrics of a result, and perhaps others that came free. Throws NumericalError if the
// factors have the wrong shape, more columns than the method may return, NaN or Inf.
template <typename Scalar>
std::map<std::string, double> score(const Target<Scalar>& target, const Variant& variant,
                                    const Approximation<Scalar>& result,
                                    const std::vector<std::string>& wanted,
                                    const RandomStream& stream);

// right * diag(weights)
template <typename Scalar>
Matrix<Scalar> weighted_right(const Approximation<Scalar>& result) {
  return result.weights.empty() ? result.right : scale_columns(result.right, result.weights);
}

}  // namespace sketchlab::low_rank
