#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// The sample covariance X^T X / (rows - 1) of the rows of a centred X. It is never formed.
class CovarianceView final : public Operator<double> {
 public:
  explicit CovarianceView(const Operator<double>& x)
      : Operator(x.cols(), x.cols()),
        x_(x),
        divisor_(static_cast<double>(std::max<Index>(x.rows(), 2) - 1)) {}
  explicit CovarianceView(const Operator<double>&&) = delete;

 private:
  arma::mat do_multiply(const arma::mat& v) const override {
    return x_.multiply_adjoint(x_.multiply(v) / divisor_);
  }

  arma::mat do_multiply_adjoint(const arma::mat& v) const override { return do_multiply(v); }

  arma::mat do_select_columns(const Indices& indices) const override {
    return x_.multiply_adjoint(x_.select_columns(indices) / divisor_);
  }

  // The variances take one pass, and no product.
  arma::vec do_select_entries(const Indices& rows, const Indices& cols) const override {
    if (arma::any(rows != cols)) return Operator::do_select_entries(rows, cols);
    const arma::vec deviations = x_.column_norms() / std::sqrt(divisor_);
    return arma::square(deviations(cols));
  }

  const Operator<double>& x_;
  double divisor_;
};

}  // namespace sketchlab
