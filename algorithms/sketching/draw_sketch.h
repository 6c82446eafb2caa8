#pragma once

#include <bit>
#include <memory>

#include "sketchlab/algorithms/core/internal/unpacking.h"
#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/algorithms/core/sketch.h"

namespace sketchlab {

enum class SketchKind {
  kGaussian,     // complex Gaussian for a complex Scalar
  kRademacher,   // independent signs
  kSrht,         // subsampled randomized Hadamard transform
  kAchlioptas,   // sqrt(3) times +1, 0, -1 with chances 1/6, 2/3, 1/6
  kOrthogonal,   // uniformly random orthogonal rows
  kSparseSign,   // a few random signs in each column
  kCountSketch,  // one random sign in each column
  kSrft,         // subsampled randomized Fourier transform
  kSrct,         // subsampled randomized cosine transform
  kFjlt,         // a sparse random matrix after the randomized Hadamard transform
  kUniform,      // uniformly sampled coordinates
  kSparseStack,  // a few CountSketches, one above the other
  kKhatriRao,    // each row is a Kronecker product of short Gaussian vectors
};

struct SketchOptions {
  SketchKind kind = SketchKind::kGaussian;
  bool signs = true;         // transforms: random signs or phases first. False is the ablation.
  bool replacement = false;  // subsampled transforms and kUniform: sample with replacement
  Index nonzeros = 8;        // kSparseSign and kSparseStack: in each column, capped at `samples`
  double density = 0;        // kFjlt: of its sparse matrix; 0 for log(n)^2 / n at padded length n
  Index order = 2;           // kKhatriRao: the factors in each row

  static constexpr std::tuple kUnpacksInto{&SketchOptions::kind, &SketchOptions::signs,
                                           &SketchOptions::replacement, &SketchOptions::nonzeros,
                                           &SketchOptions::density};
};

// The share of nonzeros in the sparse matrix of kFjlt. Below a padded length of 16 the default
// formula would leave rows empty, and is 1.
inline double fjlt_density(const SketchOptions& options, Index dimension) {
  const auto n = static_cast<double>(std::bit_ceil(dimension));
  if (options.density > 0) return options.density;
  return n < 16 ? 1 : std::log(n) * std::log(n) / n;
}

// Of each factor in a row of kKhatriRao: the least length whose power reaches the dimension.
Index khatri_rao_length(Index order, Index dimension);

// The most rows that such a sketch can have: orthogonal rows and draws without replacement run out.
template <typename Scalar>
Index most_samples(const SketchOptions& options, Index dimension) {
  const bool runs_out = !options.replacement;
  if (options.kind == SketchKind::kOrthogonal) return dimension;
  if (runs_out && options.kind == SketchKind::kSrht) return std::bit_ceil(dimension);
  if (runs_out && options.kind == SketchKind::kSrft)
    return (kIsComplex<Scalar> ? 1 : 2) * dimension;
  if (runs_out && (options.kind == SketchKind::kSrct || options.kind == SketchKind::kUniform)) {
    return dimension;
  }
  return std::numeric_limits<Index>::max();
}

// With the same stream, more samples extend a sketch: the first rows stay, up to scale. That does
// not hold for kSparseSign, kCountSketch and kSparseStack, which are drawn by columns. In single
// precision it is the same sketch, rounded.
template <typename Scalar>
std::shared_ptr<const Sketch<Scalar>> draw_sketch(const SketchOptions& options, Index samples,
                                                  Index dimension, const RandomStream& stream);

}  // namespace sketchlab
