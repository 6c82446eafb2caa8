#pragma once

#include <gmock/gmock.h>

#include "sketchlab/algorithms/core/random_draws.h"

namespace sketchlab {

using Scalars = testing::Types<double, Complex>;

template <typename Scalar = double>
Matrix<Scalar> random_matrix(Index rows, Index cols, std::uint64_t seed = 1) {
  return gaussian_matrix<Scalar>(rows, cols, RandomStream(seed, Purpose::kMatrix));
}

// By LAPACK alone, so that it owes nothing to the code under test.
template <typename Scalar = double>
Matrix<Scalar> with_singular_values(Index rows, Index cols, const arma::vec& values) {
  Matrix<Scalar> u;
  Matrix<Scalar> v;
  Matrix<Scalar> unused;
  arma::qr_econ(u, unused, random_matrix<Scalar>(rows, values.n_elem, 11));
  arma::qr_econ(v, unused, random_matrix<Scalar>(cols, values.n_elem, 12));
  for (Index j = 0; j < values.n_elem; ++j) u.col(j) *= values[j];
  return u * v.t();
}

// The largest difference of two entries; infinite for other shapes or a NaN.
template <typename Scalar>
double difference(const Matrix<Scalar>& a, const Matrix<Scalar>& b) {
  if (arma::size(a) != arma::size(b) || !a.is_finite() || !b.is_finite()) return arma::datum::inf;
  return a.is_empty() ? 0 : arma::mat(arma::abs(a - b)).max();
}

template <typename Scalar>
double orthonormality_error(const Matrix<Scalar>& q) {
  return difference<Scalar>(q.t() * q, Matrix<Scalar>(q.n_cols, q.n_cols, arma::fill::eye));
}

}  // namespace sketchlab
