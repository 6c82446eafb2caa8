// The deterministic solvers that the sketched ones rest on.
#pragma once

#include <optional>

#include "sketchlab/algorithms/core/conjugate_gradients.h"
#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// min ||X b - y||^2 + lambda ||b||^2. Every solver in this folder leaves out the singular values at
// the rounding level of X, and returns the shortest b among the minimisers.
//
// Throws InvalidArgument unless y has a finite entry for each row, and lambda is finite and >= 0.
template <typename Real>
void require_least_squares(const Operator<Real>& x, const Vector<Real>& y, double lambda);

// V diag(sigma / (sigma^2 + lambda)) U^T y
template <typename Real>
Vector<Real> svd_solve(const SvdFactors<Real>& svd, const Vector<Real>& y, double lambda);

// By LAPACK's gelsd, or for lambda > 0 its SVD. If X is a sketch, its rounding errors are those of
// a matrix with `original_rows` rows.
template <typename Real>
Vector<Real> dense_solve(Matrix<Real> x, const Vector<Real>& y, double lambda, Index original_rows);

// The same on a dense copy of X.
template <typename Real>
Vector<Real> direct_solve(const Operator<Real>& x, const Vector<Real>& y, double lambda = 0);

// By Householder QR, unless a pivot shows that X lacks full rank.
template <typename Real>
Vector<Real> qr_solve(const Operator<Real>& x, const Vector<Real>& y, double lambda = 0);

template <typename Real>
struct InvertibleQr {
  Matrix<Real> q;
  Matrix<Real> r;
  Matrix<Real> inverse;  // of r

  [[nodiscard]] Vector<Real> solve(const Vector<Real>& y) const;
};

// Empty unless X clearly has full rank.
template <typename Real>
std::optional<InvertibleQr<Real>> invertible_qr(const Matrix<Real>& x);

// LSQR of Paige and Saunders for min ||M z - r||, from z = 0: Golub-Kahan bidiagonalisation, with
// plane rotations that update z at each step. Each step multiplies once by M and once by M^T.
//
// `gradient` is M^T r. Its accuracy limits that of the solution, so the caller computes it.
// It stops once its recurrence for ||M^T (r - M z)|| is at most `tolerance`. That recurrence keeps
// falling below the rounding error of the true value.
template <typename Real>
Iterate<Real> lsqr(const Operator<Real>& m, const Vector<Real>& r, const Vector<Real>& gradient,
                   double tolerance, Index max_iterations,
                   const std::function<void(const Vector<Real>&)>& on_step = {});

}  // namespace sketchlab
