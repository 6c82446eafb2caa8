#pragma once

#include "sketchlab/algorithms/core/fourier_transform.h"
#include "sketchlab/algorithms/sketching/draw_sketch.h"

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

// S = R F D / sqrt(samples), with R keeping uniformly chosen rows of a trigonometric transform F
// that has F^* F = n I. Neither needs padding.
//
// The SRFT: F is the Fourier matrix, and D holds random phases. A real sketch must have real rows,
// so it samples the 2n rows of sqrt(2) Re(F D) and sqrt(2) Im(F D). Their outer products have the
// same mean, the identity.
template <typename Scalar>
class FourierSketch final : public StructuredSketch<Scalar> {
 public:
  FourierSketch(const SketchOptions& options, Index samples, Index dimension,
                const RandomStream& stream);

  Matrix<Scalar> test_matrix() const override;

 private:
  using Real = RealOf<Scalar>;

  static constexpr Index kRowsPerFrequency = kIsComplex<Scalar> ? 1 : 2;

  Matrix<Scalar> sketch_rows(Matrix<Scalar> block) const override;

  // What the kept row takes from its frequency's value.
  static Scalar part(Complex value, Index kept);

  std::vector<std::complex<Real>> weights_;
  Indices kept_;
  FourierTransform<Real> transform_;
};

// F is sqrt(n) times the orthogonal DCT-II, and D holds random signs.
template <typename Scalar>
class CosineSketch final : public StructuredSketch<Scalar> {
 public:
  CosineSketch(const SketchOptions& options, Index samples, Index dimension,
               const RandomStream& stream);

  Matrix<Scalar> test_matrix() const override;

 private:
  using Real = RealOf<Scalar>;

  Matrix<Scalar> sketch_rows(Matrix<Scalar> block) const override;

  arma::Col<Real> weights_;
  Indices kept_;
  FourierTransform<Real> transform_;
};

}  // namespace sketchlab
