// Orthogonalisation of a tall block Y.
//
// Cholesky QR takes R from Y^* Y = R^* R and Q = Y R^-1. It is all matrix products, so it runs near
// the flop peak and in parallel. The triangular solve keeps Y = Q R to rounding whatever R is, but
// Q^* Q - I grows like eps cond(Y)^2. So the loss is measured: if it is small a second pass removes
// it, and if it is not, Householder QR starts again from Y.
#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// Y^* Y, for half the work of a product.
template <typename Scalar>
Matrix<Scalar> gram_of_columns(const Matrix<Scalar>& y);

// Overwrites a Gram matrix with the upper triangular R of R^* R, and returns its order. Where that
// breaks down, it returns the order of the leading block that it did factor.
template <typename Scalar>
Index factor_gram(Matrix<Scalar>& gram);

// q = y R^-1, where q has the size of y, or is y.
template <typename Scalar>
void divide_by_factor(const Matrix<Scalar>& y, const Matrix<Scalar>& r, Matrix<Scalar>& q);

// Y = q r: q has min(rows, cols) orthonormal columns, r is upper triangular with diagonal >= 0.
template <typename Scalar>
struct QrFactors {
  Matrix<Scalar> q;
  Matrix<Scalar> r;
};

template <typename Scalar>
QrFactors<Scalar> thin_qr(const Matrix<Scalar>& y);

template <typename Scalar>
QrFactors<Scalar> householder_qr(const Matrix<Scalar>& y);

// An orthonormal basis of range(Y) alone. Where Y is rank deficient, QR completes q with arbitrary
// directions, which could flatter a sketch that missed part of a range: those are left out.
template <typename Scalar>
Matrix<Scalar> range_basis(const Matrix<Scalar>& y);

// A times the same, but orthonormal only to half the digits or fewer, which is all that a step of
// an iteration needs. On a well-conditioned Y that takes one pass, over Y or over a much shorter A
// Y.
template <typename Scalar>
Matrix<Scalar> times_interim_basis(const Operator<Scalar>& a, Matrix<Scalar> y);

// At most so many leading triplets of Y, with values above the floor.
template <typename Scalar>
SvdFactors<Scalar> tall_svd(const Matrix<Scalar>& y, double floor, Index most);

// The SVD of Y without the terms that are only its rounding errors, so that the pseudo-inverse is
// right * diag(values)^-1 * left^*.
template <typename Scalar>
SvdFactors<Scalar> compact_svd(const Matrix<Scalar>& y);

// An orthonormal basis of what range(Y) adds to the range of the orthonormal `basis`, strongest
// directions first. It has no columns if Y adds only its rounding errors, or less than `floor`.
template <typename Scalar>
Matrix<Scalar> new_directions(const Matrix<Scalar>& basis, const Matrix<Scalar>& y,
                              double floor = 0);

// Cheaper bases of the same span that are well conditioned but not orthonormal.
template <typename Scalar>
Matrix<Scalar> cholesky_basis(const Matrix<Scalar>& y);  // one pass of Cholesky QR

template <typename Scalar>
Matrix<Scalar> lu_basis(const Matrix<Scalar>& y);  // the permuted L of partial pivoting

// The k leading triplets of Q C^*, for a Q with orthonormal columns. With C = W R and the small
// SVD R = X S Y^*, that matrix is (Q Y) S (W X)^*. Past its rank the values are zero.
template <typename Scalar>
SvdFactors<Scalar> factored_svd(const Matrix<Scalar>& basis, const Matrix<Scalar>& coordinates,
                                Index k);

}  // namespace sketchlab
