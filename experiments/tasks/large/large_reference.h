// The leading part of the SVD of a matrix that is too large to copy.
//
// The Gram matrix of the shorter side is formed if it is small, and otherwise given to Spectra's
// Lanczos method as an operator. Either gives the singular values above 1e-4 ||A|| to 1e-6. If more
// are wanted, if A is complex, or if Lanczos has missed a repeated value, block Krylov iteration on
// A itself takes over, which needs more memory.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/generators/matrix_shape.h"

namespace sketchlab {

// Of ||A||. Smaller norms lose their digits when they are found through their squares.
inline constexpr double kLeastBySquares = 1e-4;

template <typename Scalar>
struct Reference {
  SvdFactors<Scalar> svd;  // all values, or the leading ones; it may have fewer vectors
  double rest = 0;         // the norm of the values that are not there
  arma::mat gram;          // of the shorter side of A / ||A||, if it was formed
};

bool forms_gram(const MatrixShape& shape);

// With at least that many values, and their vectors.
template <typename Scalar>
Reference<Scalar> large_reference(const Operator<Scalar>& a, const MatrixShape& shape, Index count);

}  // namespace sketchlab
