// Volume sampling: a set J of c columns has a chance proportional to det(A_J^* A_J). The expected
// squared Frobenius distance of A from their span is (c + 1) e_{c+1} / e_c, in the elementary
// symmetric polynomials of the squared singular values.
//
// Both functions take the whole SVD. Past the numerical rank r every volume is zero, and they
// return r columns, which span A.
#pragma once

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

// An exact draw. By the Cauchy-Binet formula the law is a mixture: choose c singular vectors with a
// chance proportional to the product of their squared values, then c rows of those vectors by their
// squared determinant.
template <typename Scalar>
Indices volume_sample(const SvdFactors<Scalar>& svd, Index count, const RandomStream& stream);

// Takes each time the column after which the expected error is least, so the final error is at most
// the expectation. If the residual is U Sigma V^* and r columns remain after this one, column j
// leaves the expectation
//
//   (r + 1) sum_i w_ji e_{r+1}(without i) / sum_i w_ji e_r(without i),   w_ji = sigma_i^2 |V_ji|^2.
//
// It costs an SVD for each column.
template <typename Scalar>
Indices derandomized_volume_sample(const SvdFactors<Scalar>& svd, Index count);

}  // namespace sketchlab
