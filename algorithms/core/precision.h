// Between single and double precision. Norms, weights and singular values are always doubles.
#pragma once

#include "sketchlab/algorithms/core/sketch.h"

namespace sketchlab {

// The type in which a result is measured.
template <typename Scalar>
using Wide = std::conditional_t<kIsFloat<Scalar>, double, Scalar>;

// With entries of another type. A matrix that has that type already is handed on.
template <typename To, typename From>
Matrix<To> converted(Matrix<From> x) {
  if constexpr (std::is_same_v<To, From>) {
    return x;
  } else {
    Matrix<To> result(x.n_rows, x.n_cols, arma::fill::none);
    for (Index e = 0; e < x.n_elem; ++e) result[e] = static_cast<To>(x[e]);
    return result;
  }
}

// These are exact, and leave double precision as it is.

template <typename Scalar>
Matrix<Wide<Scalar>> widened(Matrix<Scalar> x) {
  return converted<Wide<Scalar>>(std::move(x));
}

template <typename Scalar>
SvdFactors<Wide<Scalar>> widened(SvdFactors<Scalar> svd) {
  return {widened(std::move(svd.left)), std::move(svd.values), widened(std::move(svd.right))};
}

template <typename Scalar>
std::shared_ptr<const Sketch<Wide<Scalar>>> widened(std::shared_ptr<const Sketch<Scalar>> sketch) {
  if constexpr (kIsFloat<Scalar>) {
    return sketch ? sketch->unrounded : nullptr;
  } else {
    return sketch;
  }
}

}  // namespace sketchlab
