#include "sketchlab/algorithms/least_squares/preconditioner.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/lanczos_norm.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/least_squares/solvers.h"
#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/algorithms/sketching/sketch_svd.h"

namespace sketchlab {
namespace {

constexpr Index kLeastForQr = 64;  // columns

// X on the complement of V has rank at most `missing`, so a few more probes than that find its
// range Z. The rows Z^T X then complete the sketch, and raise no norm by more than that of X. Where
// X itself lacks that rank, Z would be arbitrary, and its rows would only distort the sketch.
template <typename Real>
Preconditioner<Real> by_svd(const Operator<Real>& x, const Vector<Real>& y, const Matrix<Real>& sx,
                            Vector<Real> sy, double lambda, const RandomStream& stream) {
  SvdFactors<Real> svd = sketch_svd(sx, x.rows());
  if (const Index missing = std::min(x.rows(), x.cols()) - svd.values.n_elem; missing > 0) {
    const Matrix<Real> probes =
        project_out(svd.right, gaussian_matrix<Real>(x.cols(), missing + 4, stream));
    const Matrix<Real> missed = x.multiply(probes);
    const double seen = svd.values.is_empty() ? 0 : svd.values.front();
    if (frobenius_norm(missed) > rank_floor<Real>(x.rows(), x.cols()) * seen *
                                     std::sqrt(static_cast<double>(probes.n_cols))) {
      const Matrix<Real> z = thin_qr(missed).q;
      svd = sketch_svd<Real>(arma::join_cols(sx, x.multiply_adjoint(z).t()), x.rows());
      sy = arma::join_cols(sy, adjoint_product<Real>(z, y));
    }
  }
  if (svd.values.is_empty()) return {.start = arma::zeros<Vector<Real>>(x.cols())};
  const arma::vec values = ridge_values(svd.values, lambda);
  return {divide_columns(svd.right, values), values.front(), values.back(),
          svd_solve(svd, sy, lambda)};
}

// The SVD of a large sketch takes as long as several steps. Far from a loss of rank, R^-1 serves.
template <typename Real>
std::optional<Preconditioner<Real>> by_qr(const Matrix<Real>& sx, const Vector<Real>& sy,
                                          const RandomStream& stream) {
  const std::optional<InvertibleQr<Real>> qr = invertible_qr(sx);
  if (!qr) return std::nullopt;
  const auto norm = [&](const Matrix<Real>& m) {
    return lanczos_norm(DenseOperator(widened(m)), stream, 0);
  };
  return Preconditioner<Real>{qr->inverse, norm(qr->r), 1 / norm(qr->inverse), qr->solve(sy)};
}

}  // namespace

template <typename Real>
Preconditioner<Real> sketched_preconditioner(const Operator<Real>& x, const Vector<Real>& y,
                                             double lambda, const SketchOptions& sketch,
                                             Index samples, const RandomStream& stream) {
  require_least_squares(x, y, lambda);
  samples = std::min(samples > 0 ? samples : 12 * x.cols(), most_samples<Real>(sketch, x.rows()));
  const auto s = draw_sketch<Real>(sketch, samples, x.rows(), stream.child(0));
  const Matrix<Real> sx = transpose_of(x.multiply_adjoint_sketch(*s));
  const Vector<Real> sy = s->apply_left(y);
  std::optional<Preconditioner<Real>> found;
  if (lambda == 0 && x.cols() >= kLeastForQr) found = by_qr(sx, sy, stream.child(2));
  if (!found) found = by_svd(x, y, sx, sy, lambda, stream.child(1));
  found->sketch = widened(s);
  return std::move(*found);
}

template <typename Real>
RoundTrip<Real> Preconditioned<Real>::residual_and_gradient(const Vector<Real>& y,
                                                            const Vector<Real>& b) const {
  const Vector<Real> misfit = y - x_.multiply(b);
  const Vector<Real> r = arma::join_cols(misfit, -root_ * b);
  const double scale = unit_scale_of(r);  // keeps X^T r in range
  return {r, adjoint_product<Real>(p_, x_.multiply_adjoint_carefully(scale * misfit) -
                                           root_ * (scale * (root_ * b))) /
                 scale};
}

template <typename Real>
Matrix<Real> Preconditioned<Real>::do_multiply(const Matrix<Real>& z) const {
  const Matrix<Real> b = product(p_, z);
  return arma::join_cols(x_.multiply(b), root_ * b);
}

template <typename Real>
Matrix<Real> Preconditioned<Real>::do_multiply_adjoint(const Matrix<Real>& u) const {
  return adjoint_product<Real>(
      p_, x_.multiply_adjoint(u.head_rows(x_.rows())) + root_ * u.tail_rows(x_.cols()));
}

template <typename Real>
RoundTrip<Real> Preconditioned<Real>::do_round_trip(const Vector<Real>& z,
                                                    Vector<Real> shift) const {
  const Vector<Real> b = product<Real>(p_, z);
  const RoundTrip<Real> top = x_.round_trip(b, shift.head(x_.rows()));
  shift.head(x_.rows()) = top.there;
  shift.tail(x_.cols()) += root_ * b;
  Vector<Real> back = adjoint_product<Real>(p_, top.back + root_ * shift.tail(x_.cols()));
  return {std::move(shift), std::move(back)};
}

SKETCHLAB_INSTANTIATE_REAL(sketched_preconditioner);
template class Preconditioned<double>;
template class Preconditioned<float>;

}  // namespace sketchlab
