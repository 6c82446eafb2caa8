#pragma once

#include "sketchlab/algorithms/sketching/structured_sketch.h"

namespace sketchlab {

// A sketch with few entries, all real. Applying it costs one multiplication for each, per vector.
template <typename Scalar>
class SparseSketch final : public StructuredSketch<Scalar> {
 public:
  // From its test matrix, dimension x samples, already scaled.
  explicit SparseSketch(arma::sp_mat omega);

  // Keeps these coordinates, scaled as for uniform sampling.
  SparseSketch(const Indices& kept, Index dimension);

  Matrix<Scalar> test_matrix() const override;
  const arma::sp_mat* sparse_test_matrix() const override { return &omega_; }
  const Indices* selection() const override { return kept_.is_empty() ? nullptr : &kept_; }

  Matrix<Scalar> sketch_rows(Matrix<Scalar> block) const override;

 private:
  arma::sp_mat omega_;
  Indices kept_;
};

// Each entry is +-magnitude with chance `density`, independently.
arma::sp_mat bernoulli_sign_matrix(Index rows, Index cols, double density, double magnitude,
                                   const RandomStream& stream);

// Column j has `weight` in row kept[j].
arma::sp_mat selection_matrix(const Indices& kept, Index rows, double weight);

extern template class SparseSketch<double>;
extern template class SparseSketch<Complex>;

}  // namespace sketchlab
