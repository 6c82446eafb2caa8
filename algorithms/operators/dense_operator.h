#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

template <typename Scalar>
class DenseOperator final : public Operator<Scalar> {
 public:
  // Move the matrix in to avoid a copy. Throws InvalidArgument on NaN or Inf.
  explicit DenseOperator(Matrix<Scalar> a);

  // These copy nothing. The entries, column by column, must outlive the operator unchanged.
  static DenseOperator borrowing(const Scalar* entries, Index rows, Index cols);
  static DenseOperator borrowing(const Matrix<Scalar>& a) {
    return borrowing(a.memptr(), a.n_rows, a.n_cols);
  }
  static DenseOperator borrowing(const Matrix<Scalar>&&) = delete;

  [[nodiscard]] const Matrix<Scalar>& matrix() const { return a_; }

 private:
  Matrix<Scalar> do_multiply(const Matrix<Scalar>& x) const override;
  Matrix<Scalar> do_multiply_adjoint(const Matrix<Scalar>& x) const override;
  arma::Col<Scalar> do_multiply_adjoint_carefully(const arma::Col<Scalar>& x) const override;
  RoundTrip<Scalar> do_round_trip(const arma::Col<Scalar>& x,
                                  arma::Col<Scalar> shift) const override;
  Matrix<Scalar> do_multiply_sketch(const Sketch<Scalar>& s) const override;
  Matrix<Scalar> do_multiply_adjoint_sketch(const Sketch<Scalar>& s) const override;
  Matrix<Scalar> do_select_columns(const Indices& indices) const override;
  Matrix<Scalar> do_select_rows(const Indices& indices) const override;
  arma::vec do_column_norms() const override;
  arma::vec do_row_norms() const override;
  arma::Col<Scalar> do_select_entries(const Indices& rows, const Indices& cols) const override;

  Matrix<Scalar> a_;
};

extern template class DenseOperator<double>;
extern template class DenseOperator<Complex>;
extern template class DenseOperator<float>;

}  // namespace sketchlab
