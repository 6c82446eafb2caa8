#pragma once

#include <armadillo>
#include <complex>
#include <limits>
#include <type_traits>

namespace sketchlab {

using Index = arma::uword;
using Indices = arma::uvec;
using Complex = std::complex<double>;

// Every template over `Scalar` exists for `double` and `Complex`.
template <typename Scalar>
using Matrix = arma::Mat<Scalar>;

template <typename Scalar>
inline constexpr bool kIsComplex = std::is_same_v<Scalar, Complex>;

// std::conj would turn a real number into a complex one.
inline double conjugate(double value) { return value; }
inline Complex conjugate(Complex value) { return std::conj(value); }

inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

// A = left * diag(values) * right^*: orthonormal columns, values in decreasing order.
template <typename Scalar>
struct SvdFactors {
  Matrix<Scalar> left;
  arma::vec values;
  Matrix<Scalar> right;
};

}  // namespace sketchlab
