#include "sketchlab/algorithms/least_squares/solvers.h"

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/sketching/sketch_svd.h"

namespace sketchlab {

template <typename Real>
void require_least_squares(const Operator<Real>& x, const Vector<Real>& y, double lambda) {
  if (y.n_elem != x.rows()) {
    throw InvalidArgument("y has {} entries, and X has {} rows", y.n_elem, x.rows());
  }
  if (!y.is_finite()) throw InvalidArgument("y holds NaN or Inf");
  if (!(lambda >= 0 && std::isfinite(lambda))) {
    throw InvalidArgument("lambda must be finite and at least 0, got {}", lambda);
  }
}

template <typename Real>
Vector<Real> svd_solve(const SvdFactors<Real>& svd, const Vector<Real>& y, double lambda) {
  const arma::vec damped = ridge_values(svd.values, lambda);
  return product<Real>(svd.right,
                       converted<Real, double>(widened(adjoint_product<Real>(svd.left, y)) %
                                               (svd.values / damped) / damped));
}

template <typename Real>
Vector<Real> InvertibleQr<Real>::solve(const Vector<Real>& y) const {
  return upper_solve<Real>(r, adjoint_product<Real>(q, y));
}

template <typename Real>
std::optional<InvertibleQr<Real>> invertible_qr(const Matrix<Real>& x) {
  if (x.is_empty() || x.n_rows < x.n_cols || !x.is_finite()) return std::nullopt;
  QrFactors<Real> qr = thin_qr(x);
  Matrix<Real> inverse = upper_solve<Real>(qr.r, arma::eye<Matrix<Real>>(arma::size(qr.r)));
  if (!(frobenius_norm(qr.r) * frobenius_norm(inverse) < by_precision<Real>(1e8, 1e4)))
    return std::nullopt;
  return InvertibleQr<Real>{std::move(qr.q), std::move(qr.r), std::move(inverse)};
}

template <typename Real>
Vector<Real> dense_solve(Matrix<Real> x, const Vector<Real>& y, double lambda,
                         Index original_rows) {
  const double floor = rank_floor<Real>(original_rows, x.n_cols);
  if (lambda == 0) return minimum_norm_solve<Real>(std::move(x), y, floor);
  const SvdFactors<Real> svd = thin_svd(x);
  return svd_solve(triplets_above(svd, floor * svd.values[0]), y, lambda);
}

template <typename Real>
Vector<Real> direct_solve(const Operator<Real>& x, const Vector<Real>& y, double lambda) {
  require_least_squares(x, y, lambda);
  return dense_solve(x.to_dense(), y, lambda, x.rows());
}

template <typename Real>
Vector<Real> qr_solve(const Operator<Real>& x, const Vector<Real>& y, double lambda) {
  require_least_squares(x, y, lambda);
  Matrix<Real> stacked = x.to_dense();
  if (lambda > 0)
    stacked =
        arma::join_cols(stacked, std::sqrt(lambda) * arma::eye<Matrix<Real>>(x.cols(), x.cols()));
  const QrFactors<Real> qr = householder_qr(stacked);
  const Vector<Real> pivots = qr.r.diag();
  if (pivots.n_elem < x.cols() ||
      pivots.min() <= rank_floor<Real>(x.rows(), x.cols()) * pivots.max())
    return direct_solve(x, y, lambda);
  return upper_solve<Real>(qr.r, adjoint_product<Real>(qr.q.head_rows(x.rows()), y));
}

SKETCHLAB_INSTANTIATE_REAL(require_least_squares);
SKETCHLAB_INSTANTIATE_REAL(svd_solve);
SKETCHLAB_INSTANTIATE_REAL(invertible_qr);
SKETCHLAB_INSTANTIATE_REAL(dense_solve);
SKETCHLAB_INSTANTIATE_REAL(direct_solve);
SKETCHLAB_INSTANTIATE_REAL(qr_solve);
template struct InvertibleQr<double>;
template struct InvertibleQr<float>;

}  // namespace sketchlab
