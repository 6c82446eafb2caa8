#include "sketchlab/algorithms/sampling/leverage.h"

#include "sketchlab/algorithms/core/product.h"

namespace sketchlab {

template <typename Scalar>
arma::vec leverage_scores(const SvdFactors<Scalar>& svd, Index k) {
  return row_squares(determined_triplets(leading_triplets(svd, k)).right);
}

template <typename Scalar>
arma::vec ridge_leverage_scores(const SvdFactors<Scalar>& svd, Index k) {
  SvdFactors<Scalar> kept = determined_triplets(svd);
  const Index rank = kept.values.n_elem;
  if (rank <= k) return row_squares(kept.right);
  const arma::vec squares = arma::square(kept.values / kept.values[0]);
  const double lambda = arma::accu(squares.tail(rank - k)) / static_cast<double>(k);
  return row_squares(
      scale_columns(std::move(kept.right), arma::sqrt(squares / (squares + lambda))));
}

template <typename Scalar>
Indices deim_pivots(Matrix<Scalar> v) {
  Indices pivots(v.n_cols);
  for (Index j = 0; j < v.n_cols; ++j) {
    const Index i = pivots[j] = arma::Col<RealOf<Scalar>>(arma::abs(v.col(j))).index_max();
    for (Index later = j + 1; later < v.n_cols; ++later) {
      v.col(later) -= v(i, later) / v(i, j) * v.col(j);
      v(i, later) = 0;
    }
  }
  return pivots;
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(deim_pivots);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(leverage_scores);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(ridge_leverage_scores);

}  // namespace sketchlab
