// The exact SVD that trials are scored against: from the generator where it knows it, otherwise
// from LAPACK, and then kept in a cache file if it was costly.
#pragma once

#include "sketchlab/experiments/tasks/task.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {

Effort dense_svd_effort(const MatrixShape& shape);
Effort reference_effort(const MatrixShape& shape);

// Whether scoring keeps a dense copy, instead of computing the entries in every Lanczos step.
bool scores_on_copy(const MatrixShape& shape);

// All singular values and at least that many leading vectors.
template <typename Scalar>
SvdFactors<Scalar> reference_svd(const TypedMatrix<Scalar>& matrix, Index vectors,
                                 const Preparation& preparation);

}  // namespace sketchlab
