#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// A ~ basis * coordinates^*, with orthonormal columns in the basis.
template <typename Scalar>
struct Projection {
  Matrix<Scalar> basis;        // Q
  Matrix<Scalar> coordinates;  // A^* Q
};

template <typename Scalar>
Projection<Scalar> empty_projection(const Operator<Scalar>& a) {
  return {Matrix<Scalar>(a.rows(), 0), Matrix<Scalar>(a.cols(), 0)};
}

// Appends orthonormal directions that are orthogonal to the basis. One pass, unless there are none.
template <typename Scalar>
void extend_projection(Projection<Scalar>& projection, const Operator<Scalar>& a,
                       const Matrix<Scalar>& directions) {
  projection.basis = arma::join_rows(projection.basis, directions);
  projection.coordinates = arma::join_rows(projection.coordinates, a.multiply_adjoint(directions));
}

}  // namespace sketchlab
