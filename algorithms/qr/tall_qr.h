// QR factorizations of a matrix with at least as many rows as columns.
//
// Cholesky QR takes R from A^T A = R^T R. It is all matrix products, but Q^T Q - I grows like
// eps cond(A)^2. The randomized methods first take R_1 from a QR of a sketch S A. Then B = A R_1^-1
// is as well conditioned as S is on the range of A, whatever cond(A) is, and Cholesky QR is safe on
// B.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/sketching/draw_sketch.h"

namespace sketchlab {

// A(:, pivots) = q r
template <typename Real>
struct TallQr {
  Matrix<Real> q;
  Matrix<Real> r;                // upper triangular, with a row for each column of q
  Indices pivots;                // all the columns
  Matrix<Real> cholesky_factor;  // R_2 with B = q R_2, if there was a Cholesky step
  std::shared_ptr<const Sketch<Real>> sketch;
};

struct SketchedQrOptions {
  Index samples = 0;  // the rows of S, capped at the most that its kind has; 0 for 2 cols
  SketchOptions sketch = {.kind = SketchKind::kSparseSign};
};

struct CqrrptOptions {
  Index samples = 0;  // as above
  SketchOptions sketch = {.kind = SketchKind::kSparseSign};
  double tolerance = 1e-14;  // in single precision, at least kLeastFloatTolerance
};

// The default tolerance, times the ratio of the two unit roundoffs.
inline constexpr double kLeastFloatTolerance = 5e-6;

// LAPACK's geqrf, or geqp3 with pivots, and then orgqr.
template <typename Real>
TallQr<Real> lapack_qr(const Operator<Real>& a, bool pivoted);

// Throws NumericalError where the Cholesky factorization breaks down.
template <typename Real>
TallQr<Real> cholesky_qr(const Operator<Real>& a);

// After Balabanov 2022. Throws NumericalError where A or its sketch lacks full rank.
template <typename Real>
TallQr<Real> rand_cholesky_qr(const Operator<Real>& a, const SketchedQrOptions& options,
                              const RandomStream& stream);

// CQRRPT (Melnichenko, Balabanov, Murray, Demmel, Mahoney and Luszczek 2023) pivots the QR of the
// sketch, and keeps the leading columns with |r_jj| > tolerance |r_11|. Throws NumericalError if
// the sketch has missed a direction of A.
template <typename Real>
TallQr<Real> cqrrpt(const Operator<Real>& a, const CqrrptOptions& options,
                    const RandomStream& stream);

}  // namespace sketchlab
