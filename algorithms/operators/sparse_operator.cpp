#include "sketchlab/algorithms/operators/sparse_operator.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/compensated_sum.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/operators/finite_entries.h"
#include "sketchlab/algorithms/simd/simd.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {
namespace {

// The columns of B are the rows that the kernels take.
template <typename Scalar>
simd::SparseProduct<Scalar> operands(const arma::SpMat<Scalar>& b, const Matrix<Scalar>& x,
                                     Matrix<Scalar>& y) {
  return {b.col_ptrs, b.row_indices, b.values, x.memptr(),
          y.memptr(), b.n_cols,      b.n_rows, x.n_cols};
}

// B^T X
template <typename Scalar>
Matrix<Scalar> transpose_times(const arma::SpMat<Scalar>& b, const Matrix<Scalar>& x) {
  Matrix<Scalar> y = unfilled_matrix<Scalar>(b.n_cols, x.n_cols);
  simd::sparse_product(operands(b, x, y));
  return y;
}

template <typename Scalar>
Matrix<Scalar> times_sparse_sketch(const arma::SpMat<Scalar>& b, const arma::sp_mat& omega) {
  Matrix<Scalar> y(b.n_rows, omega.n_cols, arma::fill::zeros);
  parallel_for(y.n_cols, [&](Index j) {
    for (Index w = omega.col_ptrs[j]; w < omega.col_ptrs[j + 1]; ++w) {
      const Index column = omega.row_indices[w];
      for (Index e = b.col_ptrs[column]; e < b.col_ptrs[column + 1]; ++e) {
        y.at(b.row_indices[e], j) += static_cast<RealOf<Scalar>>(omega.values[w]) * b.values[e];
      }
    }
  });
  return y;
}

template <typename Scalar>
Matrix<Scalar> dense_columns(const arma::SpMat<Scalar>& b, const Indices& indices) {
  Matrix<Scalar> columns(b.n_rows, indices.n_elem, arma::fill::zeros);
  for (Index j = 0; j < indices.n_elem; ++j) {
    for (Index e = b.col_ptrs[indices[j]]; e < b.col_ptrs[indices[j] + 1]; ++e) {
      columns.at(b.row_indices[e], j) = b.values[e];
    }
  }
  return columns;
}

template <typename Scalar>
arma::vec sparse_column_norms(const arma::SpMat<Scalar>& b) {
  arma::vec norms(b.n_cols);
  for (Index j = 0; j < b.n_cols; ++j) {
    norms[j] = euclidean_norm(b.values + b.col_ptrs[j], b.col_ptrs[j + 1] - b.col_ptrs[j]);
  }
  return norms;
}

}  // namespace

template <typename Scalar>
SparseOperator<Scalar>::SparseOperator(arma::SpMat<Scalar> a)
    : Operator<Scalar>(a.n_rows, a.n_cols), a_(std::move(a)), transpose_(a_.st()) {
  a_.sync();
  transpose_.sync();
  for (Index j = 0; j < a_.n_cols; ++j) {
    for (Index e = a_.col_ptrs[j]; e < a_.col_ptrs[j + 1]; ++e) {
      require_finite_entry(a_.values[e], a_.row_indices[e], j);
    }
  }
}

template <typename Scalar>
Matrix<Scalar> SparseOperator<Scalar>::do_multiply(const Matrix<Scalar>& x) const {
  return transpose_times(transpose_, x);
}

template <typename Scalar>
Matrix<Scalar> SparseOperator<Scalar>::do_multiply_adjoint(const Matrix<Scalar>& x) const {
  if constexpr (kIsComplex<Scalar>) return arma::conj(transpose_times<Scalar>(a_, arma::conj(x)));
  return transpose_times(a_, x);
}

// The kernel adds up several copies of the result, which pays only if that is the shorter block.
template <typename Scalar>
Matrix<Scalar> SparseOperator<Scalar>::do_multiply_gram(const Matrix<Scalar>& x,
                                                        bool of_rows) const {
  if constexpr (std::is_same_v<Scalar, double>) {
    const arma::sp_mat& b = of_rows ? a_ : transpose_;
    if (2 * b.n_rows <= b.n_cols) {
      arma::mat y = unfilled_matrix<double>(x.n_rows, x.n_cols);
      simd::sparse_normal_product(operands(b, x, y));
      return y;
    }
  }
  return Operator<Scalar>::do_multiply_gram(x, of_rows);
}

template <typename Scalar>
arma::Col<Scalar> SparseOperator<Scalar>::do_multiply_adjoint_carefully(
    const arma::Col<Scalar>& x) const {
  arma::Col<Scalar> y(a_.n_cols);
  for (Index j = 0; j < a_.n_cols; ++j) {
    CompensatedSum<Scalar> sum;
    for (Index e = a_.col_ptrs[j]; e < a_.col_ptrs[j + 1]; ++e) {
      sum.add(conjugate(a_.values[e]) * x[a_.row_indices[e]]);
    }
    y[j] = sum.value();
  }
  return y;
}

template <typename Scalar>
Matrix<Scalar> SparseOperator<Scalar>::do_multiply_sketch(const Sketch<Scalar>& s) const {
  const arma::sp_mat* omega = s.sparse_test_matrix();
  return omega != nullptr ? times_sparse_sketch(a_, *omega) : do_multiply(s.test_matrix());
}

template <typename Scalar>
Matrix<Scalar> SparseOperator<Scalar>::do_multiply_adjoint_sketch(const Sketch<Scalar>& s) const {
  const arma::sp_mat* omega = s.sparse_test_matrix();
  if (omega == nullptr) return do_multiply_adjoint(s.test_matrix());
  return arma::conj(times_sparse_sketch(transpose_, *omega));
}

template <typename Scalar>
Matrix<Scalar> SparseOperator<Scalar>::do_select_columns(const Indices& indices) const {
  return dense_columns(a_, indices);
}

template <typename Scalar>
Matrix<Scalar> SparseOperator<Scalar>::do_select_rows(const Indices& indices) const {
  return transpose_of(dense_columns(transpose_, indices));
}

template <typename Scalar>
arma::vec SparseOperator<Scalar>::do_column_norms() const {
  return sparse_column_norms(a_);
}

template <typename Scalar>
arma::vec SparseOperator<Scalar>::do_row_norms() const {
  return sparse_column_norms(transpose_);
}

template <typename Scalar>
arma::Col<Scalar> SparseOperator<Scalar>::do_select_entries(const Indices& rows,
                                                            const Indices& cols) const {
  arma::Col<Scalar> values(rows.n_elem);
  for (Index e = 0; e < rows.n_elem; ++e) values[e] = a_.at(rows[e], cols[e]);
  return values;
}

template <typename Scalar>
void SparseOperator<Scalar>::do_for_each_nonzero(
    const typename Operator<Scalar>::EntryVisitor& visit) const {
  for (Index j = 0; j < a_.n_cols; ++j) {
    for (Index e = a_.col_ptrs[j]; e < a_.col_ptrs[j + 1]; ++e) {
      if (a_.values[e] != Scalar(0)) visit(a_.row_indices[e], j, a_.values[e]);
    }
  }
}

SKETCHLAB_INSTANTIATE_CLASS_WITH_FLOAT(SparseOperator);

}  // namespace sketchlab
