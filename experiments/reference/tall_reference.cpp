#include "sketchlab/experiments/reference/tall_reference.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/algorithms/operators/transforms.h"
#include "sketchlab/algorithms/sampling/leverage.h"
#include "sketchlab/algorithms/threads/loops.h"
#include "sketchlab/experiments/reference/spectrum.h"
#include "sketchlab/experiments/tasks/trial.h"

namespace sketchlab {
namespace {

bool is_large_and_tall(const MatrixShape& shape) {
  return !shape.svd_known && !is_small(shape) && shape.rows >= 2 * shape.cols;
}

// X M
class TimesSmallMatrix final : public Operator<double> {
 public:
  TimesSmallMatrix(std::shared_ptr<const Operator<double>> x, arma::mat m)
      : Operator(x->rows(), m.n_cols), x_(std::move(x)), m_(std::move(m)) {}

 private:
  arma::mat do_multiply(const arma::mat& z) const override { return x_->multiply(product(m_, z)); }
  arma::mat do_multiply_adjoint(const arma::mat& z) const override {
    return adjoint_product(m_, x_->multiply_adjoint(z));
  }
  arma::mat do_multiply_adjoint_sketch(const Sketch<double>& s) const override {
    return adjoint_product(m_, x_->multiply_adjoint_sketch(s));
  }
  arma::mat do_select_rows(const Indices& indices) const override {
    return product(x_->select_rows(indices), m_);
  }
  arma::mat do_select_columns(const Indices& indices) const override {
    return x_->multiply(m_.cols(indices));
  }

  std::shared_ptr<const Operator<double>> x_;
  arma::mat m_;
};

// U is nearly orthonormal, so its Gram matrix W S^2 W^T loses nothing. Then Q = U W S^-1 is
// orthonormal, and X = Q (S W^T Sigma) V^T leaves a small SVD.
void form_basis(TallSvd& svd) {
  arma::mat u = svd.left->to_dense();
  const Eigenpairs<double> gram = hermitian_eigenpairs(gram_of_columns(u));
  const arma::vec stretches = arma::sqrt(gram.values);
  const SvdFactors<double> small =
      thin_svd(scale_columns<double>(scale_columns(gram.vectors, stretches).t(), svd.values));
  const arma::mat turn = product(divide_columns(gram.vectors, stretches), small.left);
  parallel_pieces(u.n_rows, rows_in_cache(u.n_cols), [&](Index begin, Index end) {
    u.rows(begin, end - 1) = product<double>(u.rows(begin, end - 1), turn);
  });
  svd = {std::make_shared<DenseOperator<double>>(std::move(u)), small.values,
         product(svd.right, small.right), std::move(svd.all_values), svd.stands_for_x};
}

}  // namespace

arma::vec TallSvd::row_squares(const arma::vec& factors) const {
  arma::vec squares(left->rows());
  parallel_pieces(left->rows(), rows_in_cache(right.n_rows), [&](Index begin, Index end) {
    squares.subvec(begin, end - 1) =
        sketchlab::row_squares(scale_columns(left->select_rows(index_range(begin, end)), factors));
  });
  return squares;
}

TallSvd tall_reference(const TypedMatrix<double>& matrix, const Preparation& preparation) {
  const MatrixShape& shape = preparation.shape;
  const Operator<double>& x = *matrix.a;
  ShortSide side;
  if (is_large_and_tall(shape) && preparation.reference_extent != ReferenceExtent::kFullSvd)
    side = cached_short_side(x, preparation);
  if (side.values.is_empty()) {
    const SvdFactors<double> whole = whole_svd(matrix, shape.shorter_side(), preparation);
    require_in_range(whole.values[0], "the norm of the matrix");
    SvdFactors<double> svd = determined_triplets(whole);
    return {std::make_shared<DenseOperator<double>>(std::move(svd.left)),
            svd.values,
            svd.right,
            {whole.values.begin(), whole.values.end()}};
  }
  require_in_range(side.values[0], "the norm of the matrix");
  // Two values from squares leave an error of eps ||X||^2 / (sigma_i sigma_j) in U^T U.
  const double share = std::sqrt(least_by_squares(x));
  refine_cached(share, x, preparation, side);
  const double rounding = rounding_level(x.rows(), x.cols());
  const Index rank = arma::accu(side.values > rounding * side.values[0]);
  const double condition = side.values[0] / side.values[rank - 1];
  TallSvd svd{.values = side.values.head(rank),
              .right = side.vectors.head_cols(rank),
              .all_values = {side.values.begin(), side.values.end()},
              .stands_for_x = rank == x.cols(),
              .basis_error = 2 * kEpsilon * condition * std::min(condition, 1 / share)};
  svd.left = std::make_shared<TimesSmallMatrix>(matrix.a, divide_columns(svd.right, svd.values));
  if (svd.basis_error > rounding && dense_copy_fits(shape)) form_basis(svd);
  return svd;
}

Facts tall_facts(const TallSvd& svd, const Preparation& preparation) {
  Facts facts = spectrum_facts(svd.all_values);
  if (svd.values.n_elem == preparation.shape.shorter_side()) return facts;
  const std::shared_ptr<const Operator<double>>& x = real_matrix(preparation.matrix).a;
  // Columns of similar lengths gain little from scaling.
  const arma::vec lengths = arma::nonzeros(x->column_norms());
  if (lengths.is_empty() || lengths.max() < 100 * lengths.min() || preparation.shape.svd_known)
    return facts;
  const Index rank =
      tall_reference({with_unit_columns(x)}, {preparation.matrix, preparation.shape}).values.n_elem;
  if (rank > svd.values.n_elem) facts["scaled_rank"] = {static_cast<double>(rank)};
  return facts;
}

std::string scaled_rank_note(const Facts& facts, const MatrixShape& shape) {
  if (!facts.contains("scaled_rank")) return "";
  return fmt::format(
      "is cut to rank {} of {}, only because its columns differ so much in scale; with equal "
      "scales it has rank {}. Set 'standardize: true', or for least squares "
      "'scale_columns: true', which leaves y as it is",
      Spectrum(facts, shape).rank(), shape.shorter_side(), fact(facts, "scaled_rank", 1).front());
}

Effort tall_reference_effort(const MatrixShape& shape) {
  if (!is_large_and_tall(shape)) return dense_svd_effort(shape);
  const auto cols = static_cast<double>(shape.cols);
  return {4 * shape.entries() * cols, 200 * cols * cols + 12 * shape.vector_pair_bytes() +
                                          (dense_copy_fits(shape) ? shape.dense_bytes() : 0)};
}

}  // namespace sketchlab
