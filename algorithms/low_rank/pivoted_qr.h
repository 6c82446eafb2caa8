#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

struct PivotedQrOptions {
  Index rank = 0;  // from 1 to min(rows, cols)
};

// A ~ q * r, with r in A's own order of columns: r(:, pivots) is upper triangular.
template <typename Scalar>
struct PivotedQrResult {
  Indices pivots;
  Matrix<Scalar> q;
  Matrix<Scalar> r;
};

// k steps of QR with greedy column pivoting on a dense copy of A, in O(m n k).
template <typename Scalar>
PivotedQrResult<Scalar> pivoted_qr(const Operator<Scalar>& a, const PivotedQrOptions& options);

}  // namespace sketchlab
