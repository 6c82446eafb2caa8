#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

struct TruncatedSvdOptions {
  Index rank = 0;  // from 1 to min(rows, cols)
};

// The best rank-k approximation, from LAPACK's SVD of a dense copy of A.
template <typename Scalar>
SvdFactors<Scalar> truncated_svd(const Operator<Scalar>& a, const TruncatedSvdOptions& options);

}  // namespace sketchlab
