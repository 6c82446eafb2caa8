// Column selection by the discrete empirical interpolation method (Sorensen and Embree). With V the
// k leading right singular vectors and J the k rows of V that a rule picks,
//
//   A ~ A(:, J) (V(J, :)^*)^-1 V^*,
//
// whose error is at most ||V(J, :)^-1|| times that of A V V^*.
#pragma once

#include "sketchlab/algorithms/low_rank/interpolative.h"

namespace sketchlab {

struct DeimOptions {
  RangeFinderOptions range;
  bool sketched = false;  // V from a randomized SVD, and not from the exact one
};

// Each takes fewer than k columns if A has a lower rank.

// J is the pivots of LU with partial pivoting on V.
template <typename Scalar>
InterpolativeResult<Scalar> deim(const Operator<Scalar>& a, const DeimOptions& options,
                                 const RandomStream& stream);

// J is the pivots of QR with column pivoting on V^* (Drmac and Gugercin 2016).
template <typename Scalar>
InterpolativeResult<Scalar> qdeim(const Operator<Scalar>& a, const DeimOptions& options,
                                  const RandomStream& stream);

// Adaptive randomized pivoting (Cortinovis and Kressner 2024): k times, a row of V is drawn by its
// squared length, and all rows are projected off it.
template <typename Scalar>
InterpolativeResult<Scalar> arp(const Operator<Scalar>& a, const DeimOptions& options,
                                const RandomStream& stream);

}  // namespace sketchlab
