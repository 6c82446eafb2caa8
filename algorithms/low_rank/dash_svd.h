// The randomized SVD with dynamic shifts (Feng, Yu, Xie and Tang 2024). Each power step multiplies
// by
//
//   A A^* - shift I,
//
// which has the leading vectors of A A^* while the shift is at most sigma_l^2 / 2, and a larger gap
// after them. The least singular value of each step's block tells how far the shift may rise.
#pragma once

#include "sketchlab/algorithms/low_rank/rsvd.h"

namespace sketchlab {

struct DashSvdOptions {
  Index rank = 0;           // k, from 1 to min(rows, cols)
  Index oversampling = 10;  // p; l = k + p is capped at min(rows, cols)
  Index power_steps = 0;    // q; the first step has no shift
  SketchOptions sketch = {};
};

template <typename Scalar>
struct DashSvdResult : RsvdResult<Scalar> {
  double shift_root = 0;  // the square root of the last shift, which has the units of A
};

// Makes 2q + 2 passes over A.
template <typename Scalar>
DashSvdResult<Scalar> dash_svd(const Operator<Scalar>& a, const DashSvdOptions& options,
                               const RandomStream& stream);

}  // namespace sketchlab
