// AB, and the norms of E = AB - L R^T.
//
// A small AB is formed. For a large one ||E||_F^2 = ||AB||_F^2 - 2 tr(L^T AB R) + ||L R^T||_F^2,
// unless that cancels; then E is formed a block at a time.
#pragma once

#include <optional>

#include "sketchlab/algorithms/product/approximate_product.h"
#include "sketchlab/experiments/tasks/task.h"

namespace sketchlab::products {

Effort exact_product_effort(const MatrixShape& shape);

// Of holding and scoring an estimate with that many terms.
Effort estimate_effort(const MatrixShape& shape, Index terms);

class ExactProduct {
 public:
  // Both must outlive it. `noise` is the rounding error of AB times a unit vector.
  ExactProduct(const Operator<double>& a, const Operator<double>& b, double noise);

  [[nodiscard]] double frobenius_norm() const { return frobenius_; }
  [[nodiscard]] double spectral_norm() const { return spectral_; }

  [[nodiscard]] double frobenius_error(const ProductFactors& estimate) const;
  [[nodiscard]] double spectral_error(const ProductFactors& estimate,
                                      const RandomStream& stream) const;

 private:
  [[nodiscard]] double error_by_blocks(const ProductFactors& estimate) const;

  const Operator<double>& a_;
  const Operator<double>& b_;
  double noise_;
  std::optional<arma::mat> formed_;
  double frobenius_;
  double spectral_;
};

}  // namespace sketchlab::products
