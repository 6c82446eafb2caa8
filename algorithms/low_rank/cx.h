// CX decompositions: A ~ C C^+ A for some columns C of A. They differ in how they choose C.
//
// In all of them `rank` is the target rank k, from 1 to min(rows, cols), and `truncate` returns the
// best rank-k approximation within the span of C, in the Frobenius norm.
#pragma once

#include "sketchlab/algorithms/low_rank/projection.h"
#include "sketchlab/algorithms/sampling/distribution.h"

namespace sketchlab {

struct CxOptions {
  Index rank = 0;
  Index samples = 0;  // c
  DistributionOptions distribution = {};
  bool truncate = false;
};

// Samples c columns by the distribution.
template <typename Scalar>
CxResult<Scalar> cx(const Operator<Scalar>& a, const CxOptions& options,
                    const RandomStream& stream);

struct AdaptiveCxOptions {
  Index rank = 0;
  Index samples = 0;  // c, in each round
  Index rounds = 2;
  DistributionOptions distribution = {};  // of the first round; `replacement` holds in all
  bool truncate = false;
};

// After the first round, which is `cx`, samples by the squared lengths of the residual's columns.
// One pass for the lengths of A's, and one for each round.
template <typename Scalar>
CxResult<Scalar> adaptive_cx(const Operator<Scalar>& a, const AdaptiveCxOptions& options,
                             const RandomStream& stream);

struct VolumeCxOptions {
  Index rank = 0;
  Index samples = 0;  // c, at least k
  bool derandomized = false;
  bool truncate = false;
};

// Volume sampling, from a dense SVD of A: see joint_selection.h.
template <typename Scalar>
CxResult<Scalar> volume_cx(const Operator<Scalar>& a, const VolumeCxOptions& options,
                           const RandomStream& stream);

struct DualSetCxOptions {
  Index rank = 0;
  Index samples = 0;           // c, more than k
  Index adaptive_samples = 0;  // then this many more by the residual
  bool truncate = false;
};

// Dual-set selection, from a dense SVD of A: see there too. It reaches a constant times the best
// error with O(k) columns, and O(k / eps) adaptive ones bring that factor to 1 + eps.
template <typename Scalar>
CxResult<Scalar> dual_set_cx(const Operator<Scalar>& a, const DualSetCxOptions& options,
                             const RandomStream& stream);

struct LuppCxOptions {
  Index rank = 0;
  SketchOptions sketch = {};
};

template <typename Scalar>
struct LuppCxResult : CxResult<Scalar> {
  Matrix<Scalar> row_basis;  // V, an orthonormal basis of Y
};

// The k columns that LU with partial pivoting picks in the sketch Y = A^* Omega (Dong and
// Martinsson 2023), or fewer if Y has a lower rank. Two passes.
template <typename Scalar>
LuppCxResult<Scalar> lupp_cx(const Operator<Scalar>& a, const LuppCxOptions& options,
                             const RandomStream& stream);

}  // namespace sketchlab
