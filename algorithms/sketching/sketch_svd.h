#pragma once

#include "sketchlab/algorithms/core/orthogonalize.h"

namespace sketchlab {

// The SVD of S A, without the terms at the rounding level of A, which has `original_rows` rows.
inline SvdFactors<double> sketch_svd(const arma::mat& sketched, Index original_rows) {
  const SvdFactors<double> svd = compact_svd(sketched);
  const double norm = svd.values.is_empty() ? 0 : svd.values[0];
  return triplets_above(svd, rounding_level(original_rows, sketched.n_cols) * norm);
}

}  // namespace sketchlab
