#include "sketchlab/algorithms/sketching/structured_sketch.h"

#include <numbers>

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {
namespace {

// 2 pi steps / period. Reducing the integer first keeps the angle exact to rounding.
double angle_of(Index steps, Index period) {
  return 2 * std::numbers::pi * static_cast<double>(steps % period) / static_cast<double>(period);
}

double cosine_amplitude(Index frequency) { return frequency == 0 ? 1 : std::numbers::sqrt2; }

}  // namespace

template <typename Scalar>
FourierSketch<Scalar>::FourierSketch(const SketchOptions& options, Index samples, Index dimension,
                                     const RandomStream& stream)
    : StructuredSketch<Scalar>(samples, dimension),
      weights_(dimension),
      kept_(uniform_indices(samples, kRowsPerFrequency * dimension, options.replacement,
                            stream.child(0))),
      transform_(FourierKind::kComplex, dimension) {
  RandomSequence random(stream.child(1));
  for (auto& weight : weights_) {
    weight = std::polar(1 / std::sqrt(static_cast<double>(samples)),
                        options.signs ? 2 * std::numbers::pi * random.uniform() : 0);
  }
}

template <typename Scalar>
Scalar FourierSketch<Scalar>::part(Complex value, [[maybe_unused]] Index kept) {
  if constexpr (kIsComplex<Scalar>) {
    return value;
  } else {
    return std::numbers::sqrt2 * (kept % 2 == 0 ? value.real() : value.imag());
  }
}

template <typename Scalar>
Matrix<Scalar> FourierSketch<Scalar>::test_matrix() const {
  Matrix<Scalar> omega(this->dimension(), this->samples(), arma::fill::none);
  parallel_for(omega.n_cols, [&](Index j) {
    for (Index i = 0; i < omega.n_rows; ++i) {
      const double angle = angle_of(i * (kept_[j] / kRowsPerFrequency), omega.n_rows);
      omega.at(i, j) = part(Complex(weights_[i]) * std::polar(1.0, angle), kept_[j]);
    }
  });
  return omega;
}

template <typename Scalar>
Matrix<Scalar> FourierSketch<Scalar>::sketch_rows(Matrix<Scalar> block) const {
  const auto buffer = transform_.make_buffer();
  auto* vector = reinterpret_cast<std::complex<Real>*>(buffer.get());
  Matrix<Scalar> result(block.n_rows, kept_.n_elem, arma::fill::none);
  const Matrix<Scalar> by_rows = transpose_of(block);
  for (Index row = 0; row < block.n_rows; ++row) {
    for (Index i = 0; i < block.n_cols; ++i) vector[i] = weights_[i] * by_rows.at(i, row);
    transform_.apply_in_place(buffer);
    for (Index j = 0; j < kept_.n_elem; ++j) {
      result.at(row, j) = part(vector[kept_[j] / kRowsPerFrequency], kept_[j]);
    }
  }
  return result;
}

template <typename Scalar>
CosineSketch<Scalar>::CosineSketch(const SketchOptions& options, Index samples, Index dimension,
                                   const RandomStream& stream)
    : StructuredSketch<Scalar>(samples, dimension),
      weights_(converted<Real>(sign_weights(options.signs, samples, dimension, stream.child(1)))),
      kept_(uniform_indices(samples, dimension, options.replacement, stream.child(0))),
      transform_(FourierKind::kCosine, dimension) {}

template <typename Scalar>
Matrix<Scalar> CosineSketch<Scalar>::test_matrix() const {
  Matrix<Scalar> omega(this->dimension(), this->samples(), arma::fill::none);
  parallel_for(omega.n_cols, [&](Index j) {
    for (Index i = 0; i < omega.n_rows; ++i) {
      const double angle = angle_of((2 * i + 1) * kept_[j], 4 * omega.n_rows);
      omega.at(i, j) = weights_[i] * cosine_amplitude(kept_[j]) * std::cos(angle);
    }
  });
  return omega;
}

template <typename Scalar>
Matrix<Scalar> CosineSketch<Scalar>::sketch_rows(Matrix<Scalar> block) const {
  const auto vector = transform_.make_buffer();
  Matrix<Scalar> result(block.n_rows, kept_.n_elem, arma::fill::none);
  // The transform is real, so a complex block is a real one of twice the height.
  const Index height = block.n_rows * (kIsComplex<Scalar> ? 2 : 1);
  const Matrix<Real> by_rows = transpose_of(
      Matrix<Real>(reinterpret_cast<Real*>(block.memptr()), height, block.n_cols, false));
  auto* to = reinterpret_cast<Real*>(result.memptr());
  for (Index row = 0; row < height; ++row) {
    for (Index i = 0; i < block.n_cols; ++i) vector[i] = weights_[i] * by_rows.at(i, row);
    transform_.apply_in_place(vector);
    for (Index j = 0; j < kept_.n_elem; ++j) {
      to[j * height + row] = vector[kept_[j]] * cosine_amplitude(kept_[j]) / 2;
    }
  }
  return result;
}

SKETCHLAB_INSTANTIATE_CLASS_WITH_FLOAT(FourierSketch);
SKETCHLAB_INSTANTIATE_CLASS_WITH_FLOAT(CosineSketch);

}  // namespace sketchlab
