// The two ways to a dense product, and the choice between them. Callers use product.h.
#pragma once

#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

// Both overwrite y, which has its size already, with A X or A^* X.
template <typename Real>
void kernel_product(const Matrix<Real>& a, bool adjoint, const Matrix<Real>& x, Matrix<Real>& y);

template <typename Scalar>
void blas_product(const Matrix<Scalar>& a, bool adjoint, const Matrix<Scalar>& x,
                  Matrix<Scalar>& y);

// For a real rows x width result, each entry a sum of `depth` terms.
bool kernel_wins(bool adjoint, Index rows, Index depth, Index width);

}  // namespace sketchlab
