#include "sketchlab/algorithms/core/orthogonalize.h"

#include <optional>

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/simd/simd.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {
namespace {

// Singular values below this share of a block's Frobenius norm are its rounding errors.
template <typename Scalar>
constexpr double kNoiseShare = 4 * kEpsilonOf<Scalar>;

Index rows_per_piece(Index rows) { return std::max<Index>(512, (rows + 63) / 64); }

template <typename Scalar>
Matrix<Scalar> upper_gram(const Matrix<Scalar>& y) {
  if constexpr (kIsComplex<Scalar>) {
    const Index piece = rows_per_piece(y.n_rows);
    std::vector<Matrix<Scalar>> parts((y.n_rows + piece - 1) / piece);
    parallel_pieces(y.n_rows, piece, [&](Index begin, Index end) {
      parts[begin / piece] = upper_gram_of_rows(y, begin, end);
    });
    for (std::size_t i = 1; i < parts.size(); ++i) parts[0] += parts[i];
    return std::move(parts[0]);
  } else {
    Matrix<Scalar> gram(y.n_cols, y.n_cols, arma::fill::none);
    simd::transposed_product(simd::ThinProduct<Scalar>{y.memptr(), y.memptr(), gram.memptr(),
                                                       y.n_cols, y.n_rows, y.n_cols},
                             true);
    return arma::trimatu(gram);
  }
}

template <typename Scalar>
bool factor_whole(Matrix<Scalar>& gram) {
  return factor_gram(gram) == gram.n_rows;
}

template <typename Scalar>
bool squares_in_range(const Matrix<Scalar>& gram) {
  return is_safe_square<Scalar>(std::abs(arma::trace(gram)));
}

template <typename Scalar>
std::optional<QrFactors<Scalar>> cholesky_qr(const Matrix<Scalar>& y) {
  if (y.is_empty() || y.n_rows < y.n_cols) return std::nullopt;
  QrFactors<Scalar> qr{unfilled_matrix<Scalar>(y.n_rows, y.n_cols), upper_gram(y)};
  const double scale = squares_in_range(qr.r) ? 1 : unit_scale_of(y);
  if (scale != 1) {
    qr.q = y * scale;
    qr.r = upper_gram(qr.q);
  }
  if (!factor_whole(qr.r)) return std::nullopt;
  divide_by_factor(scale != 1 ? qr.q : y, qr.r, qr.q);
  qr.r *= 1 / scale;
  return qr;
}

[[noreturn]] void factorization_failed(const char* name, Index rows, Index cols) {
  throw NumericalError("the {} factorization of a {} x {} block met NaN or Inf", name, rows, cols);
}

// Y = (q last^-1) r. The factor `last` is near the identity, or empty for the identity itself.
template <typename Scalar>
QrFactors<Scalar> qr_but_last_pass(const Matrix<Scalar>& y, Matrix<Scalar>& last) {
  if (auto qr = cholesky_qr(y)) {
    last = upper_gram(qr->q);
    Matrix<Scalar> loss = last;
    loss.diag() -= 1;
    // Then ||Q^* Q - I|| <= 1/2, so cond(Q)^2 <= 3 and a second pass reaches rounding level.
    if (frobenius_norm(loss) <= 0.25 && factor_whole(last))
      return {std::move(qr->q), product(last, qr->r)};
  }
  last.reset();
  return householder_qr(y);
}

}  // namespace

template <typename Scalar>
Index factor_gram(Matrix<Scalar>& gram) {
  if (gram.is_empty()) return 0;
  char upper = 'U';
  arma::blas_int size = blas_size(gram.n_rows);
  arma::blas_int info = 0;
  arma::lapack::potrf(&upper, &size, gram.memptr(), &size, &info);
  gram = arma::trimatu(gram);
  if (!gram.is_finite()) return 0;
  return info == 0 ? size : info - 1;
}

template <typename Scalar>
void divide_by_factor(const Matrix<Scalar>& y, const Matrix<Scalar>& r, Matrix<Scalar>& q) {
  if constexpr (kIsComplex<Scalar>) {
    q = y;
    parallel_pieces(q.n_rows, rows_per_piece(q.n_rows),
                    [&](Index begin, Index end) { divide_rows_by_upper(q, begin, end, r); });
  } else {
    simd::divide_by_upper(simd::ThinProduct<Scalar>{y.memptr(), r.memptr(), q.memptr(), y.n_rows,
                                                    y.n_cols, y.n_cols});
  }
}

template <typename Scalar>
Matrix<Scalar> gram_of_columns(const Matrix<Scalar>& y) {
  if (y.is_empty()) return Matrix<Scalar>(y.n_cols, y.n_cols, arma::fill::zeros);
  return arma::symmatu(upper_gram(y));
}

template <typename Scalar>
QrFactors<Scalar> householder_qr(const Matrix<Scalar>& y) {
  QrFactors<Scalar> qr;
  if (!y.is_finite() || !arma::qr_econ(qr.q, qr.r, y)) {
    factorization_failed("QR", y.n_rows, y.n_cols);
  }
  // LAPACK leaves the diagonal real. Making it non-negative makes the factors unique.
  for (Index j = 0; j < qr.r.n_rows; ++j) {
    if (std::real(qr.r(j, j)) < 0) {
      qr.q.col(j) *= -1;
      qr.r.row(j) *= -1;
    }
  }
  return qr;
}

template <typename Scalar>
QrFactors<Scalar> thin_qr(const Matrix<Scalar>& y) {
  Matrix<Scalar> last;
  QrFactors<Scalar> qr = qr_but_last_pass(y, last);
  if (!last.is_empty()) divide_by_factor(qr.q, last, qr.q);
  return qr;
}

template <typename Scalar>
SvdFactors<Scalar> tall_svd(const Matrix<Scalar>& y, double floor, Index most) {
  Matrix<Scalar> last;
  const QrFactors<Scalar> qr = qr_but_last_pass(y, last);
  const SvdFactors<Scalar> small = thin_svd(qr.r);
  const Index kept = std::min<Index>(most, arma::accu(small.values > floor));
  const Matrix<Scalar> turn = small.left.head_cols(kept);
  return {product(qr.q, last.is_empty() || kept == 0 ? turn : upper_solve(last, turn)),
          small.values.head(kept), small.right.head_cols(kept)};
}

template <typename Scalar>
Matrix<Scalar> range_basis(const Matrix<Scalar>& y) {
  QrFactors<Scalar> qr = thin_qr(y);
  const double norm = frobenius_norm(qr.r);
  const arma::vec pivots = widened<RealOf<Scalar>>(arma::abs(qr.r.diag()));
  if (pivots.is_empty() || pivots.min() > by_precision<Scalar>(1e-8, 1e-4) * norm)
    return std::move(qr.q);
  const SvdFactors<Scalar> svd = thin_svd(qr.r);
  const Index rank = arma::accu(svd.values > kNoiseShare<Scalar> * norm);
  if (rank == qr.q.n_cols) return std::move(qr.q);
  return product<Scalar>(qr.q, svd.left.head_cols(rank));
}

template <typename Scalar>
Matrix<Scalar> times_interim_basis(const Operator<Scalar>& a, Matrix<Scalar> y) {
  if (y.is_empty()) return a.multiply(y);
  Matrix<Scalar> r = upper_gram(y);
  if (!squares_in_range(r) || !factor_whole(r)) return a.multiply(range_basis(y));
  const Matrix<Scalar> inverse = upper_solve(r, Matrix<Scalar>(arma::size(r), arma::fill::eye));
  const double condition = frobenius_norm(r) * frobenius_norm(inverse);
  if (!(condition <= by_precision<Scalar>(1e4, 2e3))) return a.multiply(range_basis(y));
  // Dividing last also magnifies the product's rounding errors by the condition number.
  if (condition <= 1e3 && 2 * a.rows() <= a.cols()) {
    Matrix<Scalar> image = a.multiply(y);
    divide_by_factor(image, r, image);
    return image;
  }
  divide_by_factor(y, r, y);
  return a.multiply(y);
}

template <typename Scalar>
SvdFactors<Scalar> compact_svd(const Matrix<Scalar>& y) {
  return tall_svd(y, kNoiseShare<Scalar> * frobenius_norm(y), y.n_cols);
}

template <typename Scalar>
Matrix<Scalar> new_directions(const Matrix<Scalar>& basis, const Matrix<Scalar>& y, double floor) {
  const double norm = frobenius_norm(y);
  const double scale = reciprocal_scale<Scalar>(norm);  // or the remainder could be subnormal
  Matrix<Scalar> found =
      tall_svd(project_out<Scalar>(basis, y * scale),
               std::max(kNoiseShare<Scalar> * (scale * norm), scale * floor), y.n_cols)
          .left;
  if (basis.n_cols == 0) return found;
  // Normalising a weak direction also magnifies what rounding left of the basis in it.
  for (;;) {
    found -= product(basis, adjoint_product(basis, found));
    QrFactors<Scalar> qr = thin_qr(found);
    const Indices sound = arma::find(arma::abs(qr.r.diag()) > 0.5);
    if (sound.n_elem == found.n_cols) return std::move(qr.q);
    found = found.cols(sound);
  }
}

template <typename Scalar>
Matrix<Scalar> cholesky_basis(const Matrix<Scalar>& y) {
  auto qr = cholesky_qr(y);
  return qr ? std::move(qr->q) : householder_qr(y).q;
}

template <typename Scalar>
Matrix<Scalar> lu_basis(const Matrix<Scalar>& y) {
  if (y.is_empty()) return y;
  Matrix<Scalar> lower;
  Matrix<Scalar> upper;
  // Scaled, because the reciprocal of a tiny pivot overflows.
  const Matrix<Scalar> scaled = y * unit_scale_of(y);
  if (!y.is_finite() || !arma::lu(lower, upper, scaled)) {
    factorization_failed("LU", y.n_rows, y.n_cols);
  }
  return lower;
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(factor_gram);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(divide_by_factor);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(gram_of_columns);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(thin_qr);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(householder_qr);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(range_basis);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(times_interim_basis);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(tall_svd);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(compact_svd);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(new_directions);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(cholesky_basis);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(lu_basis);

}  // namespace sketchlab
