#pragma once

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/algorithms/core/sketch.h"

namespace sketchlab {

// A sketch that is applied without its entries. Both products go through a few vectors at a time,
// laid side by side so that each operation on a coordinate fills the vector lanes.
template <typename Scalar>
class StructuredSketch : public Sketch<Scalar> {
 public:
  using Sketch<Scalar>::Sketch;

  [[nodiscard]] Matrix<Scalar> apply_left(const Matrix<Scalar>& x) const final;
  [[nodiscard]] Matrix<Scalar> apply_right(const Matrix<Scalar>& a) const final;

 protected:
  // B S^* for a block B of a few rows, on the calling thread.
  [[nodiscard]] virtual Matrix<Scalar> sketch_rows(Matrix<Scalar> block) const = 0;

  // S X, of the right size. By default through `sketch_rows`.
  [[nodiscard]] virtual Matrix<Scalar> sketch_columns(const Matrix<Scalar>& x) const;
};

// The diagonal of D / sqrt(samples): random signs, or ones for the ablation.
arma::vec sign_weights(bool random, Index samples, Index dimension, const RandomStream& stream);

extern template class StructuredSketch<double>;
extern template class StructuredSketch<Complex>;

}  // namespace sketchlab
