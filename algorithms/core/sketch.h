#pragma once

#include <memory>

#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

// One draw of a random samples x dimension matrix S with E[S^* S] = I.
template <typename Scalar>
class Sketch {
 public:
  Sketch(Index samples, Index dimension) : samples_(samples), dimension_(dimension) {}
  virtual ~Sketch() = default;

  [[nodiscard]] Index samples() const { return samples_; }
  [[nodiscard]] Index dimension() const { return dimension_; }

  // The test matrix Omega = S^*, entry by entry.
  [[nodiscard]] virtual Matrix<Scalar> test_matrix() const = 0;

  // S X and A S^*, by a fast transform where there is one.
  [[nodiscard]] virtual Matrix<Scalar> apply_left(const Matrix<Scalar>& x) const = 0;
  [[nodiscard]] virtual Matrix<Scalar> apply_right(const Matrix<Scalar>& a) const = 0;

  // Omega if it is sparse, so that a sparse A can be sketched in time linear in its entries.
  [[nodiscard]] virtual const arma::sp_mat* sparse_test_matrix() const { return nullptr; }

  // If S only picks coordinates and scales them, then which. A S^* needs no other column of A.
  [[nodiscard]] virtual const Indices* selection() const { return nullptr; }
  [[nodiscard]] double selection_scale() const {
    return std::sqrt(static_cast<double>(dimension_) / static_cast<double>(samples_));
  }

  // Of a sketch that `draw_sketch` made in single precision: the same draw in double precision.
  std::shared_ptr<const Sketch<double>> unrounded;

 private:
  Index samples_;
  Index dimension_;
};

}  // namespace sketchlab
