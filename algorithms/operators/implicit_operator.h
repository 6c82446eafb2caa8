#pragma once

#include <functional>
#include <utility>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// A matrix known only by its products. Both functions may be called from several threads at once.
template <typename Scalar>
class ImplicitOperator final : public Operator<Scalar> {
 public:
  using Product = std::function<Matrix<Scalar>(const Matrix<Scalar>&)>;

  ImplicitOperator(Index rows, Index cols, Product multiply, Product multiply_adjoint)
      : Operator<Scalar>(rows, cols),
        multiply_(std::move(multiply)),
        multiply_adjoint_(std::move(multiply_adjoint)) {}

 private:
  Matrix<Scalar> do_multiply(const Matrix<Scalar>& x) const override {
    return checked(multiply_(x), this->rows(), x.n_cols);
  }

  Matrix<Scalar> do_multiply_adjoint(const Matrix<Scalar>& x) const override {
    return checked(multiply_adjoint_(x), this->cols(), x.n_cols);
  }

  static Matrix<Scalar> checked(Matrix<Scalar> y, Index rows, Index cols) {
    if (y.n_rows == rows && y.n_cols == cols) return y;
    throw InvalidArgument("an implicit product returned " + std::to_string(y.n_rows) + " x " +
                          std::to_string(y.n_cols) + " entries, expected " + std::to_string(rows) +
                          " x " + std::to_string(cols));
  }

  Product multiply_;
  Product multiply_adjoint_;
};

}  // namespace sketchlab
