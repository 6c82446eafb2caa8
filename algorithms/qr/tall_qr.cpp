#include "sketchlab/algorithms/qr/tall_qr.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/random_draws.h"

namespace sketchlab {
namespace {

template <typename Real>
void require_tall(const Operator<Real>& a) {
  if (a.rows() >= a.cols() && a.cols() > 0) return;
  throw InvalidArgument("a tall QR needs rows >= cols >= 1, got {} x {}", a.rows(), a.cols());
}

template <typename Real>
TallQr<Real> by_reflections(Matrix<Real> a, bool pivoted, bool with_q) {
  if (!a.is_finite()) throw NumericalError("the QR factorization met NaN or Inf");
  int rows = blas_size(a.n_rows);
  int cols = blas_size(a.n_cols);
  int room = blas_size(130 * (a.n_cols + 1));  // for blocks of up to 128 columns
  int info = 0;
  std::vector<int> places(cols);
  std::vector<Real> scalars(cols);
  std::vector<Real> work(room);
  TallQr<Real> qr{.pivots = index_range(0, a.n_cols)};
  if (pivoted) {
    arma::lapack::geqp3(&rows, &cols, a.memptr(), &rows, places.data(), scalars.data(), work.data(),
                        &room, &info);
    for (Index j = 0; j < a.n_cols; ++j) qr.pivots[j] = places[j] - 1;
  } else {
    arma::lapack::geqrf(&rows, &cols, a.memptr(), &rows, scalars.data(), work.data(), &room, &info);
  }
  qr.r = arma::trimatu(Matrix<Real>(a.head_rows(a.n_cols)));
  if (!with_q) return qr;
  arma::lapack::orgqr(&rows, &cols, &cols, a.memptr(), &rows, scalars.data(), work.data(), &room,
                      &info);
  qr.q = std::move(a);
  return qr;
}

// R_1 and its pivots.
template <typename Real, typename Options>
TallQr<Real> factor_sketch(const Operator<Real>& a, const Options& options, bool pivoted,
                           const RandomStream& stream) {
  require_tall(a);
  const Index samples = std::min(options.samples > 0 ? options.samples : 2 * a.cols(),
                                 most_samples<Real>(options.sketch, a.rows()));
  if (samples < a.cols())
    throw InvalidArgument("{} columns need as many samples, got {}", a.cols(), samples);
  const auto sketch = draw_sketch<Real>(options.sketch, samples, a.rows(), stream.child(0));
  TallQr<Real> qr =
      by_reflections(transpose_of(a.multiply_adjoint_sketch(*sketch)), pivoted, false);
  qr.sketch = sketch;
  return qr;
}

// Overwrites B with its Q, and returns its R. Both stop at the column where Cholesky breaks down.
template <typename Real>
Matrix<Real> cholesky_step(Matrix<Real>& b) {
  Matrix<Real> r = gram_of_columns(b);
  const double scale = is_safe_square<Real>(arma::trace(r)) ? 1 : unit_scale_of(b);
  if (scale != 1) r = gram_of_columns<Real>(b *= scale);
  const Index order = factor_gram(r);
  r.resize(order, order);
  b.resize(b.n_rows, order);
  if (order > 0) divide_by_factor(b, r, b);
  return r / scale;
}

// From the R_1 of the sketch to the factors of A, on that many leading columns.
template <typename Real>
void finish_by_cholesky(const Operator<Real>& a, Index rank, TallQr<Real>& qr) {
  qr.q = a.select_columns(qr.pivots.head(rank));
  if (rank > 0) divide_by_factor<Real>(qr.q, qr.r.submat(0, 0, rank - 1, rank - 1), qr.q);
  qr.cholesky_factor = cholesky_step(qr.q);
  qr.r = product<Real>(qr.cholesky_factor, qr.r.head_rows(qr.q.n_cols));
}

// A sketch that maps a direction of A to zero looks just like a lack of rank. One random
// combination of the dropped columns tells them apart.
template <typename Real>
void require_dropped_columns_to_fit(const Operator<Real>& a, const TallQr<Real>& qr,
                                    double tolerance, const RandomStream& stream) {
  const Index dropped = a.cols() - qr.q.n_cols;
  if (dropped == 0) return;
  const Matrix<Real> g = gaussian_matrix<Real>(dropped, 1, stream);
  const Matrix<Real> missed = product(a.select_columns(qr.pivots.tail(dropped)), g) -
                              product(qr.q, product<Real>(qr.r.tail_cols(dropped), g));
  const double allowed = std::max(1e3 * tolerance, std::sqrt(kEpsilonOf<Real>));
  if (frobenius_norm(missed) <= allowed * frobenius_norm(qr.r) * frobenius_norm(g)) return;
  throw NumericalError(
      "the sketch has rank {}, and A has more; it needs more samples or another sketch",
      qr.q.n_cols);
}

}  // namespace

template <typename Real>
TallQr<Real> lapack_qr(const Operator<Real>& a, bool pivoted) {
  require_tall(a);
  return by_reflections(a.to_dense(), pivoted, true);
}

template <typename Real>
TallQr<Real> cholesky_qr(const Operator<Real>& a) {
  require_tall(a);
  TallQr<Real> qr{.q = a.to_dense(), .pivots = index_range(0, a.cols())};
  qr.r = qr.cholesky_factor = cholesky_step(qr.q);
  if (qr.q.n_cols == a.cols()) return qr;
  throw NumericalError("Cholesky QR broke down at column {}: A is too close to a lack of rank",
                       qr.q.n_cols + 1);
}

template <typename Real>
TallQr<Real> rand_cholesky_qr(const Operator<Real>& a, const SketchedQrOptions& options,
                              const RandomStream& stream) {
  TallQr<Real> qr = factor_sketch(a, options, false, stream);
  finish_by_cholesky(a, a.cols(), qr);
  if (qr.q.n_cols == a.cols()) return qr;
  throw NumericalError(
      "Cholesky QR broke down: A or its sketch lacks full rank; cqrrpt takes an A that does");
}

template <typename Real>
TallQr<Real> cqrrpt(const Operator<Real>& a, const CqrrptOptions& options,
                    const RandomStream& stream) {
  if (!(options.tolerance >= 0))
    throw InvalidArgument("the tolerance must be >= 0, got {}", options.tolerance);
  const double tolerance = std::max(options.tolerance, by_precision<Real>(0, kLeastFloatTolerance));
  TallQr<Real> qr = factor_sketch(a, options, true, stream);
  Index rank = 0;
  while (rank < a.cols() && std::abs(qr.r(rank, rank)) > tolerance * std::abs(qr.r(0, 0))) ++rank;
  finish_by_cholesky(a, rank, qr);
  require_dropped_columns_to_fit(a, qr, tolerance, stream.child(1));
  return qr;
}

SKETCHLAB_INSTANTIATE_REAL(lapack_qr);
SKETCHLAB_INSTANTIATE_REAL(cholesky_qr);
SKETCHLAB_INSTANTIATE_REAL(rand_cholesky_qr);
SKETCHLAB_INSTANTIATE_REAL(cqrrpt);

}  // namespace sketchlab
