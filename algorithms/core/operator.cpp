#include "sketchlab/algorithms/core/operator.h"

#include <fmt/core.h>

#include <numeric>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"

namespace sketchlab {
namespace {

// Selections go in blocks, so that their temporaries stay small beside the matrix.
constexpr Index kSelectionBlock = 64;

void require_rows(Index given, Index needed) {
  if (given != needed) {
    throw InvalidArgument(
        fmt::format("the operator needs a block of {} rows, got {}", needed, given));
  }
}

void require_below(const Indices& indices, Index size, const char* what) {
  if (!indices.is_empty() && indices.max() >= size) {
    throw InvalidArgument(
        fmt::format("{} index {} is out of range: there are {}", what, indices.max(), size));
  }
}

}  // namespace

Indices index_range(Index begin, Index end) {
  Indices indices(end - begin, arma::fill::none);
  std::iota(indices.begin(), indices.end(), begin);
  return indices;
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::multiply(const Matrix<Scalar>& x) const {
  require_rows(x.n_rows, cols_);
  return x.n_cols == 0 ? Matrix<Scalar>(rows_, 0) : do_multiply(x);
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::multiply_adjoint(const Matrix<Scalar>& x) const {
  require_rows(x.n_rows, rows_);
  return x.n_cols == 0 ? Matrix<Scalar>(cols_, 0) : do_multiply_adjoint(x);
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::multiply_sketch(const Sketch<Scalar>& s) const {
  require_rows(s.dimension(), cols_);
  if (s.selection() == nullptr) return do_multiply_sketch(s);
  return select_columns(*s.selection()) * s.selection_scale();
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::multiply_adjoint_sketch(const Sketch<Scalar>& s) const {
  require_rows(s.dimension(), rows_);
  if (s.selection() == nullptr) return do_multiply_adjoint_sketch(s);
  return select_rows(*s.selection()).t() * s.selection_scale();
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::select_columns(const Indices& indices) const {
  require_below(indices, cols_, "column");
  return do_select_columns(indices);
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::select_rows(const Indices& indices) const {
  require_below(indices, rows_, "row");
  return do_select_rows(indices);
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::to_dense() const {
  return do_select_columns(index_range(0, cols_));
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::do_multiply_sketch(const Sketch<Scalar>& s) const {
  return multiply(s.test_matrix());
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::do_multiply_adjoint_sketch(const Sketch<Scalar>& s) const {
  return multiply_adjoint(s.test_matrix());
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::do_select_columns(const Indices& indices) const {
  Matrix<Scalar> columns(rows_, indices.n_elem, arma::fill::none);
  for (Index begin = 0; begin < indices.n_elem; begin += kSelectionBlock) {
    const Index last = std::min(indices.n_elem, begin + kSelectionBlock) - 1;
    columns.cols(begin, last) =
        multiply(identity_columns<Scalar>(cols_, indices.rows(begin, last)));
  }
  return columns;
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::do_select_rows(const Indices& indices) const {
  return multiply_adjoint(identity_columns<Scalar>(rows_, indices)).t();
}

template <typename Scalar>
arma::vec Operator<Scalar>::do_column_norms() const {
  arma::vec norms(cols_);
  for (Index begin = 0; begin < cols_; begin += kSelectionBlock) {
    const Matrix<Scalar> block =
        do_select_columns(index_range(begin, std::min(cols_, begin + kSelectionBlock)));
    for (Index j = 0; j < block.n_cols; ++j) {
      norms[begin + j] = euclidean_norm(block.colptr(j), rows_);
    }
  }
  return norms;
}

template class Operator<double>;
template class Operator<Complex>;

}  // namespace sketchlab
