#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// Stores A by columns and by rows, so that both products write each row of the result once.
template <typename Scalar>
class SparseOperator final : public Operator<Scalar> {
 public:
  // Throws InvalidArgument on NaN or Inf.
  explicit SparseOperator(arma::SpMat<Scalar> a);

  [[nodiscard]] const arma::SpMat<Scalar>& matrix() const { return a_; }

 private:
  Matrix<Scalar> do_multiply(const Matrix<Scalar>& x) const override;
  Matrix<Scalar> do_multiply_adjoint(const Matrix<Scalar>& x) const override;
  Matrix<Scalar> do_multiply_gram(const Matrix<Scalar>& x, bool of_rows) const override;
  arma::Col<Scalar> do_multiply_adjoint_carefully(const arma::Col<Scalar>& x) const override;
  Matrix<Scalar> do_multiply_sketch(const Sketch<Scalar>& s) const override;
  Matrix<Scalar> do_multiply_adjoint_sketch(const Sketch<Scalar>& s) const override;
  Matrix<Scalar> do_select_columns(const Indices& indices) const override;
  Matrix<Scalar> do_select_rows(const Indices& indices) const override;
  arma::vec do_column_norms() const override;
  arma::vec do_row_norms() const override;
  arma::Col<Scalar> do_select_entries(const Indices& rows, const Indices& cols) const override;
  void do_for_each_nonzero(const typename Operator<Scalar>::EntryVisitor& visit) const override;

  arma::SpMat<Scalar> a_;
  arma::SpMat<Scalar> transpose_;
};

extern template class SparseOperator<double>;
extern template class SparseOperator<Complex>;
extern template class SparseOperator<float>;

}  // namespace sketchlab
