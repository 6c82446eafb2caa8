#include "sketchlab/algorithms/operators/dense_operator.h"

#include "sketchlab/algorithms/core/compensated_sum.h"
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/operators/finite_entries.h"

namespace sketchlab {

template <typename Scalar>
DenseOperator<Scalar>::DenseOperator(Matrix<Scalar> a)
    : Operator<Scalar>(a.n_rows, a.n_cols), a_(std::move(a)) {
  if (a_.is_finite()) return;
  for (Index j = 0; j < a_.n_cols; ++j) {
    for (Index i = 0; i < a_.n_rows; ++i) require_finite_entry(a_.at(i, j), i, j);
  }
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_multiply(const Matrix<Scalar>& x) const {
  return product(a_, x);
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_multiply_adjoint(const Matrix<Scalar>& x) const {
  return adjoint_product(a_, x);
}

template <typename Scalar>
arma::Col<Scalar> DenseOperator<Scalar>::do_multiply_adjoint_carefully(
    const arma::Col<Scalar>& x) const {
  arma::Col<Scalar> y(a_.n_cols);
  parallel_pieces(a_.n_cols, 1 + 65536 / (a_.n_rows + 1), [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      CompensatedSum<Scalar> sum;
      for (Index i = 0; i < a_.n_rows; ++i) sum.add(conjugate(a_.at(i, j)) * x[i]);
      y[j] = sum.value();
    }
  });
  return y;
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_multiply_sketch(const Sketch<Scalar>& s) const {
  return s.apply_right(a_);
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_multiply_adjoint_sketch(const Sketch<Scalar>& s) const {
  return s.apply_left(a_).t();
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_select_columns(const Indices& indices) const {
  return a_.cols(indices);
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_select_rows(const Indices& indices) const {
  return a_.rows(indices);
}

template <typename Scalar>
arma::Col<Scalar> DenseOperator<Scalar>::do_select_entries(const Indices& rows,
                                                           const Indices& cols) const {
  return a_.elem(rows + a_.n_rows * cols);
}

template class DenseOperator<double>;
template class DenseOperator<Complex>;

}  // namespace sketchlab
