// The state of a pivoted Cholesky factorization A = F F^* + residual, for every rule of pivoting.
// All of it is in units in which the largest diagonal entry of A is near 1.
#pragma once

#include "sketchlab/algorithms/low_rank/rp_cholesky.h"

namespace sketchlab {

// Dividing by a pivot below this share of the largest diagonal entry would only add rounding error.
inline constexpr double kNegligiblePivot = 1e-10;

template <typename Scalar>
class PartialCholesky {
 public:
  PartialCholesky(const Operator<Scalar>& a, Index most_pivots);

  [[nodiscard]] Index rank() const { return pivots_.n_elem; }
  [[nodiscard]] double top() const { return top_; }  // the largest diagonal entry of A

  // Of the residual: its diagonal, and the rounding error in that.
  [[nodiscard]] const arma::vec& diagonal() const { return diagonal_; }
  [[nodiscard]] double noise() const;
  // Throws InvalidArgument if the diagonal shows that A is not psd.
  [[nodiscard]] bool has_residual() const;
  // The running sums of the diagonal entries above the noise, to draw pivots by.
  [[nodiscard]] arma::vec pivot_sums() const;
  [[nodiscard]] Matrix<Scalar> columns(const Indices& indices) const;
  [[nodiscard]] Matrix<Scalar> principal_block(const Indices& indices) const;

  // Adds these columns to F.
  void append(const Indices& pivots, Matrix<Scalar> columns);
  // It will not be drawn again.
  void pass_over(Index pivot) { diagonal_[pivot] = 0; }

  [[nodiscard]] RpCholeskyResult<Scalar> result() &&;

 private:
  const Operator<Scalar>& a_;
  Index most_;
  arma::vec diagonal_;
  double root_scale_;  // A is scaled by its square, so that F is scaled by a power of two
  double top_;
  Matrix<Scalar> factor_;  // with room for further columns
  Indices pivots_;
};

// Cholesky steps inside a principal block of the residual, which cost nothing of its whole order.
template <typename Scalar>
class BlockSteps {
 public:
  explicit BlockSteps(Matrix<Scalar> block) : block_(std::move(block)), lower_(block_.n_rows, 0) {}

  [[nodiscard]] double pivot(Index j) const { return std::real(block_(j, j)); }
  [[nodiscard]] Index largest_pivot() const;
  [[nodiscard]] const Indices& taken() const { return taken_; }

  void take(Index j, double shift = 0);

  // The columns of F, from the residual's columns at the pivots that were taken.
  [[nodiscard]] Matrix<Scalar> factor_columns(const Indices& pivots, Matrix<Scalar> columns) const;

 private:
  Matrix<Scalar> block_;
  Matrix<Scalar> lower_;
  Indices taken_;
};

}  // namespace sketchlab
