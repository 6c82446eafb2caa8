// The metrics of a result that interpolates rows or columns of A.
#pragma once

#include "sketchlab/experiments/tasks/low_rank/solver.h"
#include "sketchlab/experiments/tasks/low_rank/target.h"

namespace sketchlab::low_rank {

// Outside the identity, on either side.
template <typename Scalar>
double largest_coefficient(const Approximation<Scalar>& result);

// With P picking the rows I, P X is the identity, so (I - X P) Q = 0 for a basis Q of X's range,
// and
//
//   A - X A(I, :) = (I - X P) (A - Q Q^* A),   with norm at most (1 + ||X||) ||A - Q Q^* A||.
//
// A two-sided result has the error of its first side. The coefficients also amplify the rounding
// errors of A, which is added.
template <typename Scalar>
double extraction_bound(const Target<Scalar>& target, const Approximation<Scalar>& result,
                        const RandomStream& stream);

}  // namespace sketchlab::low_rank
