// The lengths of the columns of (I - Q Q^*) A.
//
// Their squares are |A_j|^2 - |Q^* A_j|^2, which needs no further reading of A. Where that
// difference has lost half its digits, the column is read and projected instead.
#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// Of a column's squared length. Below it, the column is read.
template <typename Scalar>
inline constexpr double kLeastShareLeft = by_precision<Scalar>(1e-8, 1e-2);

// From the orthonormal `basis` Q, the `coordinates` A^* Q and the column `norms` of A. A column
// whose norm is given as 0 is known to lie in the range of Q, and is not read.
template <typename Scalar>
arma::vec residual_lengths(const Operator<Scalar>& a, const Matrix<Scalar>& basis,
                           const Matrix<Scalar>& coordinates, const arma::vec& norms);

}  // namespace sketchlab
