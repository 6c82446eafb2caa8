// S = R H D / sqrt(samples). D flips signs and pads with zeros to a power of two, H is the
// Hadamard matrix of +-1, and R keeps uniformly chosen rows. H D spreads any fixed vector over all
// coordinates, so that uniform sampling sees it.
#pragma once

#include "sketchlab/algorithms/sketching/draw_sketch.h"

namespace sketchlab {

template <typename Scalar>
class SrhtSketch final : public Sketch<Scalar> {
 public:
  SrhtSketch(const SketchOptions& options, Index samples, Index dimension,
             const RandomStream& stream);

  Matrix<Scalar> test_matrix() const override;
  Matrix<Scalar> apply_left(const Matrix<Scalar>& x) const override;
  Matrix<Scalar> apply_right(const Matrix<Scalar>& a) const override;

 private:
  // Row i of the result is S times the vector entry(i, 0), entry(i, 1), ...
  template <typename Entry>
  Matrix<Scalar> transform(Index vectors, const Entry& entry) const;

  Index padded_;
  arma::vec weights_;  // the diagonal of D / sqrt(samples)
  Indices kept_;
};

extern template class SrhtSketch<double>;
extern template class SrhtSketch<Complex>;

}  // namespace sketchlab
