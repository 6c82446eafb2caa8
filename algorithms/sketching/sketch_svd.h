#pragma once

#include "sketchlab/algorithms/core/orthogonalize.h"

namespace sketchlab {

// Singular values below this share of the largest count as zero. Single precision has no digits to
// spare, so there it lies closer to the errors that occur.
template <typename Real>
double rank_floor(Index rows, Index cols) {
  const double level = rounding_level_of<Real>(rows, cols);
  return by_precision<Real>(level, 4 * kEpsilonOf<Real> + level / 32);
}

// The SVD of S A, without the terms at the rounding level of A, which has `original_rows` rows.
template <typename Real>
SvdFactors<Real> sketch_svd(const Matrix<Real>& sketched, Index original_rows) {
  const SvdFactors<Real> svd = compact_svd(sketched);
  const double norm = svd.values.is_empty() ? 0 : svd.values[0];
  return triplets_above(svd, rank_floor<Real>(original_rows, sketched.n_cols) * norm);
}

}  // namespace sketchlab
