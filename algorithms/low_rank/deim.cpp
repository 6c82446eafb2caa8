#include "sketchlab/algorithms/low_rank/deim.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/low_rank/deterministic.h"
#include "sketchlab/algorithms/low_rank/rsvd.h"
#include "sketchlab/algorithms/sampling/leverage.h"

namespace sketchlab {
namespace {

template <typename Scalar>
Matrix<Scalar> leading_right_vectors(const Operator<Scalar>& a, const DeimOptions& options,
                                     const RandomStream& stream) {
  return determined_triplets(options.sketched ? SvdFactors<Scalar>(rsvd(a, options.range, stream))
                                              : truncated_svd(a, {options.range.rank}))
      .right;
}

template <typename Scalar>
Indices adaptive_pivots(Matrix<Scalar> v, const RandomStream& stream) {
  RandomSequence random(stream);
  Indices pivots(v.n_cols);
  for (Index& pivot : pivots) {
    pivot = draw_by_sums(arma::cumsum(row_squares(v)), random);
    Matrix<Scalar> direction = v.row(pivot).t();
    direction *= 1 / frobenius_norm(direction);
    v -= product_with_adjoint(product(v, direction), direction);
    v.row(pivot).zeros();
  }
  return pivots;
}

template <typename Scalar>
InterpolativeResult<Scalar> interpolate_at(const Operator<Scalar>& a, const Matrix<Scalar>& v,
                                           const Indices& pivots) {
  Skeleton<Scalar> skeleton{pivots, Matrix<Scalar>(0, a.cols())};
  if (!v.is_empty()) {
    const SvdFactors<Scalar> square = thin_svd<Scalar>(v.rows(skeleton.indices));
    skeleton.coefficients =
        product_with_adjoint(divide_columns(square.left, square.values), product(v, square.right));
    skeleton.coefficients.cols(skeleton.indices) = arma::eye<Matrix<Scalar>>(v.n_cols, v.n_cols);
  }
  return {.entries = a.select_columns(skeleton.indices), .columns = skeleton};
}

}  // namespace

template <typename Scalar>
InterpolativeResult<Scalar> deim(const Operator<Scalar>& a, const DeimOptions& options,
                                 const RandomStream& stream) {
  const Matrix<Scalar> v = leading_right_vectors(a, options, stream);
  return interpolate_at(a, v, deim_pivots(v));
}

template <typename Scalar>
InterpolativeResult<Scalar> qdeim(const Operator<Scalar>& a, const DeimOptions& options,
                                  const RandomStream& stream) {
  const Matrix<Scalar> v = leading_right_vectors(a, options, stream);
  return interpolate_at(a, v, column_skeleton<Scalar>(v.t(), v.n_cols, {}).indices);
}

template <typename Scalar>
InterpolativeResult<Scalar> arp(const Operator<Scalar>& a, const DeimOptions& options,
                                const RandomStream& stream) {
  const Matrix<Scalar> v = leading_right_vectors(a, options, stream);
  // A sketch takes the first children of the stream, one for each column.
  return interpolate_at(a, v, adaptive_pivots(v, stream.child(~std::uint64_t{0})));
}

SKETCHLAB_INSTANTIATE(deim);
SKETCHLAB_INSTANTIATE(qdeim);
SKETCHLAB_INSTANTIATE(arp);

}  // namespace sketchlab
