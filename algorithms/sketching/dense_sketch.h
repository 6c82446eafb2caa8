#pragma once

#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/sketch.h"

namespace sketchlab {

template <typename Scalar>
class DenseSketch final : public Sketch<Scalar> {
 public:
  // From a dimension x samples matrix of uncorrelated entries with unit variance.
  explicit DenseSketch(Matrix<Scalar> entries)
      : Sketch<Scalar>(entries.n_cols, entries.n_rows), omega_(std::move(entries)) {
    omega_ *= 1 / std::sqrt(static_cast<double>(omega_.n_cols));
  }

  Matrix<Scalar> test_matrix() const override { return omega_; }

  Matrix<Scalar> apply_left(const Matrix<Scalar>& x) const override {
    // The tuned product wants its thin factor on the right.
    return x.n_cols > omega_.n_cols ? adjoint_product(x, omega_).t() : adjoint_product(omega_, x);
  }

  Matrix<Scalar> apply_right(const Matrix<Scalar>& a) const override { return product(a, omega_); }

 private:
  Matrix<Scalar> omega_;
};

}  // namespace sketchlab
