#pragma once

#include <memory>

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/algorithms/core/sketch.h"

namespace sketchlab {

enum class SketchKind {
  kGaussian,    // complex Gaussian for a complex Scalar
  kRademacher,  // independent signs
  kSrht,        // subsampled randomized Hadamard transform
};

struct SketchOptions {
  SketchKind kind = SketchKind::kGaussian;
  bool signs = true;         // transforms: flip signs at random first. False is the ablation.
  bool replacement = false;  // transforms: sample rows with replacement
};

// With the same stream, more samples extend a sketch: the first rows stay, up to scale.
template <typename Scalar>
std::shared_ptr<const Sketch<Scalar>> draw_sketch(const SketchOptions& options, Index samples,
                                                  Index dimension, const RandomStream& stream);

}  // namespace sketchlab
