// Rank-revealing QR, stopped after k steps:
//
//   A(:, order) = Q [R11 R12; 0 R22],   R11 upper triangular, k x k.
//
// The chosen columns give A up to ||R22||, with the coefficients T = R11^-1 R12. Greedy pivoting
// takes the longest remaining column, and can leave both exponentially large. Strong pivoting (Gu
// and Eisenstat) goes on from there. Exchanging chosen column i with another, j, multiplies
// |det R11| by
//
//   rho_ij = sqrt(|T_ij|^2 + |R22(:, j)|^2 |R11^-1(i, :)|^2),
//
// and it makes exchanges until no rho_ij exceeds f. Then |T_ij| <= f, and
// ||R22|| <= sqrt(1 + f^2 k (n - k)) sigma_{k+1}.
#pragma once

#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

enum class Pivoting { kGreedy, kStrong };

struct PivotingOptions {
  Pivoting kind = Pivoting::kGreedy;
  double f = 2;  // kStrong: at least 1
};

// B ~ B(:, indices) * coefficients
template <typename Scalar>
struct Skeleton {
  Indices indices;
  Matrix<Scalar> coefficients;  // its columns `indices` form the identity
};

// Always k columns. Those past the numerical rank of B stand for themselves alone.
template <typename Scalar>
Skeleton<Scalar> column_skeleton(Matrix<Scalar> b, Index k, const PivotingOptions& options);

// By greedy pivoting, until no column is missed by more than `tolerance` times the longest column.
Skeleton<double> column_skeleton_within(arma::mat b, double tolerance);

}  // namespace sketchlab
