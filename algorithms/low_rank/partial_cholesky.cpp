#include "sketchlab/algorithms/low_rank/partial_cholesky.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/target_rank.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {

static constexpr Index kEntriesPerPiece = 1 << 16;

template <typename Scalar>
PartialCholesky<Scalar>::PartialCholesky(const Operator<Scalar>& a, Index most_pivots)
    : a_(a), most_(std::min(most_pivots, a.rows())), factor_(a.rows(), 0) {
  require_square(a);
  require_positive(most_pivots, "the number of samples");
  diagonal_ = arma::real(a.diagonal());
  const double largest = arma::abs(diagonal_).max();
  root_scale_ = reciprocal_scale(std::sqrt(largest));
  diagonal_ = diagonal_ * root_scale_ * root_scale_;
  top_ = largest * root_scale_ * root_scale_;
}

template <typename Scalar>
double PartialCholesky<Scalar>::noise() const {
  return 4 * kEpsilon * std::sqrt(static_cast<double>(rank() + 1)) * top_;
}

template <typename Scalar>
bool PartialCholesky<Scalar>::has_residual() const {
  if (diagonal_.min() < -1e-3 * top_) {
    throw InvalidArgument("the matrix is not psd: the residual's diagonal entry {} is {}",
                          diagonal_.index_min() + 1, diagonal_.min() / root_scale_ / root_scale_);
  }
  return diagonal_.max() > noise();
}

template <typename Scalar>
arma::vec PartialCholesky<Scalar>::pivot_sums() const {
  const double floor = noise();
  arma::vec sums = diagonal_;
  double sum = 0;
  for (double& entry : sums) entry = sum += entry > floor ? entry : 0;
  return sums;
}

template <typename Scalar>
Matrix<Scalar> PartialCholesky<Scalar>::columns(const Indices& indices) const {
  const Matrix<Scalar>& f = leading_columns_view(factor_, rank());
  Matrix<Scalar> found = a_.select_columns(indices);
  const Matrix<Scalar> known = product_with_adjoint<Scalar>(f, f.rows(indices));
  parallel_pieces(found.n_elem, kEntriesPerPiece, [&](Index begin, Index end) {
    for (Index e = begin; e < end; ++e) found[e] = found[e] * root_scale_ * root_scale_ - known[e];
  });
  return found;
}

template <typename Scalar>
Matrix<Scalar> PartialCholesky<Scalar>::principal_block(const Indices& indices) const {
  const Index size = indices.n_elem;
  Indices rows(size * size);
  Indices cols(size * size);
  for (Index e = 0; e < rows.n_elem; ++e) {
    rows[e] = indices[e % size];
    cols[e] = indices[e / size];
  }
  Matrix<Scalar> block = a_.select_entries(rows, cols) * root_scale_;
  block.reshape(size, size);
  const Matrix<Scalar> f = leading_columns_view(factor_, rank()).rows(indices);
  return block * root_scale_ - product_with_adjoint(f, f);
}

template <typename Scalar>
void PartialCholesky<Scalar>::append(const Indices& pivots, Matrix<Scalar> columns) {
  // Room for the most pivots could be the whole matrix, where few turn out to be needed.
  if (const Index needed = rank() + pivots.n_elem; needed > factor_.n_cols) {
    const Index room = std::min(most_, std::max(2 * needed, (Index{1} << 25) / a_.rows()));
    Matrix<Scalar> wider = unfilled_matrix<Scalar>(a_.rows(), room);
    std::copy_n(factor_.memptr(), rank() * a_.rows(), wider.memptr());
    factor_ = std::move(wider);
  }
  columns.rows(pivots_).zeros();
  parallel_pieces(
      a_.rows(), 1 + kEntriesPerPiece / (columns.n_cols + 1), [&](Index begin, Index end) {
        for (Index j = 0; j < columns.n_cols; ++j) {
          std::copy_n(columns.colptr(j) + begin, end - begin, factor_.colptr(rank() + j) + begin);
          for (Index i = begin; i < end; ++i) diagonal_[i] -= std::norm(columns.at(i, j));
        }
      });
  for (const Index pivot : pivots) pass_over(pivot);
  pivots_ = arma::join_cols(pivots_, pivots);
}

template <typename Scalar>
RpCholeskyResult<Scalar> PartialCholesky<Scalar>::result() && {
  if (factor_.n_cols > rank()) factor_ = Matrix<Scalar>(factor_.memptr(), a_.rows(), rank());
  if (root_scale_ != 1) factor_ *= 1 / root_scale_;
  return {std::move(factor_), std::move(pivots_)};
}

template <typename Scalar>
Index BlockSteps<Scalar>::largest_pivot() const {
  Index largest = 0;
  for (Index j = 1; j < block_.n_rows; ++j) largest = pivot(j) > pivot(largest) ? j : largest;
  return largest;
}

template <typename Scalar>
void BlockSteps<Scalar>::take(Index j, double shift) {
  block_(j, j) = pivot(j) + shift;
  const Matrix<Scalar> column = block_.col(j) * (1 / std::sqrt(pivot(j)));
  block_ -= product_with_adjoint(column, column);
  block_.row(j).zeros();
  block_.col(j).zeros();
  lower_ = arma::join_rows(lower_, column);
  taken_ = arma::join_cols(taken_, Indices{j});
}

template <typename Scalar>
Matrix<Scalar> BlockSteps<Scalar>::factor_columns(const Indices& pivots,
                                                  Matrix<Scalar> columns) const {
  const Matrix<Scalar> triangle = lower_.rows(taken_);
  if (!columns.is_empty()) divide_by_factor<Scalar>(columns, triangle.t(), columns);
  columns.rows(pivots) = triangle;
  return columns;
}

SKETCHLAB_INSTANTIATE_CLASS(PartialCholesky);
SKETCHLAB_INSTANTIATE_CLASS(BlockSteps);

}  // namespace sketchlab
