// BLAS and LAPACK calls that throw where Armadillo's would return a silent wrong answer.
#pragma once

#include <optional>

#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

// A size as BLAS takes it. Throws if it does not fit in 32 bits.
arma::blas_int blas_size(Index size);

// Whether the workspace of gesdd, with vectors, can be counted in 32 bits. If not, the SVD is by QR
// iteration, whose workspace is small.
bool has_room_for_gesdd(Index rows, Index cols, bool is_complex);

// Safe from overflow and underflow of the squares.
template <typename Scalar>
double euclidean_norm(const Scalar* values, Index count);

template <typename Scalar>
double frobenius_norm(const Matrix<Scalar>& a) {
  return euclidean_norm(a.memptr(), a.n_elem);
}

// Divides x by its length, unless that is zero, and returns the length.
template <typename Real>
double normalize(arma::Col<Real>& x);

// A power of two near 1 / magnitude, or 1 for zero. Scaling by it causes no rounding.
template <typename Scalar = double>
double reciprocal_scale(double magnitude) {
  constexpr int kWidest = kIsFloat<Scalar> ? 124 : 1020;
  if (magnitude == 0 || !std::isfinite(magnitude)) return 1;
  return std::ldexp(1.0, -std::clamp(std::ilogb(magnitude), -kWidest, kWidest));
}

// The same for the norm of a block.
template <typename Scalar>
double unit_scale_of(const Matrix<Scalar>& a) {
  return reciprocal_scale<Scalar>(frobenius_norm(a));
}

// Whether a sum of squares is so far inside the range that no term that matters has left it.
template <typename Scalar>
bool is_safe_square(double square) {
  constexpr double kLargest = by_precision<Scalar>(1e200, 1e22);
  return square > 1 / kLargest && square < kLargest;
}

template <typename Scalar>
SvdFactors<Scalar> thin_svd(const Matrix<Scalar>& a);

template <typename Scalar>
arma::vec singular_values(const Matrix<Scalar>& a);

// By a dense SVD; 0 for an empty matrix.
template <typename Scalar>
double spectral_norm(const Matrix<Scalar>& a) {
  return a.is_empty() ? 0 : singular_values(a)[0];
}

template <typename Scalar>
struct Eigenpairs {
  arma::vec values;  // increasing
  Matrix<Scalar> vectors;
};

// Of the Hermitian part (A + A^*) / 2.
template <typename Scalar>
Eigenpairs<Scalar> hermitian_eigenpairs(const Matrix<Scalar>& a, bool with_vectors = true);

// Overwrites rows begin .. end of y with those of y * inverse(upper).
template <typename Scalar>
void divide_rows_by_upper(Matrix<Scalar>& y, Index begin, Index end, const Matrix<Scalar>& upper);

// inverse(upper) * b, by substitution.
template <typename Scalar>
Matrix<Scalar> upper_solve(const Matrix<Scalar>& upper, Matrix<Scalar> b);

// The upper triangle of B^* B, for B the rows begin .. end of y.
template <typename Scalar>
Matrix<Scalar> upper_gram_of_rows(const Matrix<Scalar>& y, Index begin, Index end);

// The shortest minimiser of ||A x - b||, by gelsd. Singular values below `floor` times the largest
// count as zero.
template <typename Real>
arma::Col<Real> minimum_norm_solve(Matrix<Real> a, arma::Col<Real> b, double floor);

struct TopEigenpair {
  double value;
  double last_component;
};

// Of the symmetric tridiagonal matrix with these diagonals, in time linear in its size.
TopEigenpair top_tridiagonal_eigenpair(std::vector<double> diagonal,
                                       std::vector<double> off_diagonal);

// LAPACK's complex SVD, in arrays with a spare column. The zgemv of OpenBLAS 0.3.21 reads one entry
// past a vector, and for a row of a matrix that lies a whole column beyond, where it can crash.
//
// Of a matrix that is not empty. Empty on NaN or Inf, or if neither of LAPACK's methods converges.
std::optional<SvdFactors<Complex>> complex_svd(const Matrix<Complex>& a, bool with_vectors);

}  // namespace sketchlab
