// Operators that are made from another one, and keep its kind of storage where they can.
#pragma once

#include <memory>

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// (A - 1 mu^T) D, with mu the column means, and D the identity or the reciprocal deviations.
//
// Subtracting the means inside each product keeps a sparse A sparse, but cancels when a mean dwarfs
// its deviation. So wherever the entries are at hand they are centred one by one. In a sparse
// matrix that is done for the columns that are more than half full: in the others the mean is at
// most the deviation, and nothing cancels.
struct CenteringOptions {
  bool standardize = false;  // to unit variance with divisor rows - 1; a constant column becomes 0
};

// Each column's standard deviation over the size of its mean. Up to kConstantSpread a column counts
// as constant, since only its last bits differ.
template <typename Scalar>
arma::vec relative_deviations(const Operator<Scalar>& a);
inline constexpr double kConstantSpread = 8 * kEpsilon;

template <typename Scalar>
std::shared_ptr<const Operator<Scalar>> centered(std::shared_ptr<const Operator<Scalar>> a,
                                                 const CenteringOptions& options = {});

// A^T, without conjugation, in the same kind of storage as A.
template <typename Scalar>
std::shared_ptr<const Operator<Scalar>> transposed(std::shared_ptr<const Operator<Scalar>> a);

// factor A, likewise.
template <typename Scalar>
std::shared_ptr<const Operator<Scalar>> scaled(std::shared_ptr<const Operator<Scalar>> a,
                                               double factor);

// A rounded to single precision. One that is known only by its products is stored as a dense matrix
// if `as_dense`; otherwise those products run in double precision, and are rounded.
std::shared_ptr<const Operator<float>> rounded_to_float(
    const std::shared_ptr<const Operator<double>>& a, bool as_dense);

// A with each nonzero column scaled to length 1, likewise.
std::shared_ptr<const Operator<double>> with_unit_columns(
    const std::shared_ptr<const Operator<double>>& a);

// A less one of its columns. A dense or sparse A is copied, and any other is shared.
std::shared_ptr<const Operator<double>> without_column(std::shared_ptr<const Operator<double>> a,
                                                       Index column);

}  // namespace sketchlab
