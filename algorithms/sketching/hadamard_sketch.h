// S = P H D / sqrt(samples). D flips signs and pads with zeros to a power of two n, and H is the
// Hadamard matrix of +-1. H D spreads any fixed vector over all coordinates, so that a sparse P
// sees it. In the SRHT, P keeps uniformly chosen rows. In the FJLT of Ailon and Chazelle, each
// entry of P is +-1 / sqrt(density n) with chance `density`.
#pragma once

#include "sketchlab/algorithms/sketching/draw_sketch.h"
#include "sketchlab/algorithms/sketching/sparse_sketch.h"

namespace sketchlab {

template <typename Scalar>
class HadamardSketch final : public StructuredSketch<Scalar> {
 public:
  HadamardSketch(const SketchOptions& options, Index samples, Index dimension,
                 const RandomStream& stream);

  Matrix<Scalar> test_matrix() const override;

 private:
  Matrix<Scalar> sketch_rows(Matrix<Scalar> block) const override;
  Matrix<Scalar> sketch_columns(const Matrix<Scalar>& x) const override;

  arma::vec weights_;
  SparseSketch<Scalar> sampler_;  // P
};

extern template class HadamardSketch<double>;
extern template class HadamardSketch<Complex>;

}  // namespace sketchlab
