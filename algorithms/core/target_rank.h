#pragma once

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

template <typename Scalar>
void require_target_rank(const Operator<Scalar>& a, Index rank) {
  const Index most = std::min(a.rows(), a.cols());
  if (rank < 1 || rank > most) {
    throw InvalidArgument("the rank must be from 1 to {} for a {} x {} matrix, got {}", most,
                          a.rows(), a.cols(), rank);
  }
}

// l = k + p, capped at the shorter side.
template <typename Scalar>
Index oversampled_rank(const Operator<Scalar>& a, Index rank, Index oversampling) {
  require_target_rank(a, rank);
  return rank + std::min(oversampling, std::min(a.rows(), a.cols()) - rank);
}

// A discrete sketch can repeat what a growing basis has. Its image is then magnified rounding
// error, and would use up a column: so one below this share of the residual is passed over.
template <typename Scalar>
inline constexpr double kNegligibleShare = by_precision<Scalar>(1e-10, 1e-4);

// The singular values of S Q are near 1, as E[S^* S] = I. Those below this are a sketch's zeros.
template <typename Scalar>
inline constexpr double kUnseen = by_precision<Scalar>(1e-10, 1e-5);

// The most columns of a basis that grows until it meets a tolerance; `wanted` is 0 for no limit.
template <typename Scalar>
Index rank_limit(const Operator<Scalar>& a, Index wanted) {
  const Index most = std::min(a.rows(), a.cols());
  return wanted == 0 ? most : std::min(wanted, most);
}

template <typename Scalar>
void require_square(const Operator<Scalar>& a) {
  if (a.rows() == a.cols()) return;
  throw InvalidArgument("a psd matrix is square, got {} x {}", a.rows(), a.cols());
}

}  // namespace sketchlab
