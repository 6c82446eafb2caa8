// The SVD that trials are scored against: from the generator where it knows it, from LAPACK where a
// dense copy is small, and otherwise its leading part. A costly one is kept in a cache file.
#pragma once

#include "sketchlab/experiments/tasks/large/large_reference.h"
#include "sketchlab/experiments/tasks/task.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {

// Whether scoring may hold a dense array of this shape.
bool dense_copy_fits(const MatrixShape& shape);

inline bool has_whole_spectrum(const MatrixShape& shape) {
  return shape.svd_known || dense_copy_fits(shape);
}

Effort dense_svd_effort(const MatrixShape& shape);
Effort reference_effort(const MatrixShape& shape);

// Whether scoring keeps a dense copy, instead of computing the entries in every Lanczos step.
bool scores_on_copy(const MatrixShape& shape);

// All singular values and at least that many leading vectors, whatever it costs.
template <typename Scalar>
SvdFactors<Scalar> reference_svd(const TypedMatrix<Scalar>& matrix, Index vectors,
                                 const Preparation& preparation);

// The same where the whole spectrum is had, and otherwise at least one value more than vectors.
template <typename Scalar>
Reference<Scalar> leading_reference(const TypedMatrix<Scalar>& matrix, Index vectors,
                                    const Preparation& preparation);

}  // namespace sketchlab
