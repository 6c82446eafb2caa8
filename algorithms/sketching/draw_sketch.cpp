#include "sketchlab/algorithms/sketching/draw_sketch.h"

#include <fmt/core.h>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/sketching/dense_sketch.h"
#include "sketchlab/algorithms/sketching/srht_sketch.h"

namespace sketchlab {

template <typename Scalar>
std::shared_ptr<const Sketch<Scalar>> draw_sketch(const SketchOptions& options, Index samples,
                                                  Index dimension, const RandomStream& stream) {
  if (samples == 0 || dimension == 0) {
    throw InvalidArgument(fmt::format("a sketch cannot be {} x {}", samples, dimension));
  }
  switch (options.kind) {
    case SketchKind::kGaussian:
      return std::make_shared<DenseSketch<Scalar>>(
          gaussian_matrix<Scalar>(dimension, samples, stream));
    case SketchKind::kRademacher:
      return std::make_shared<DenseSketch<Scalar>>(
          arma::conv_to<Matrix<Scalar>>::from(sign_matrix(dimension, samples, stream)));
    case SketchKind::kSrht:
      return std::make_shared<SrhtSketch<Scalar>>(options, samples, dimension, stream);
  }
  throw InvalidArgument(fmt::format("unknown sketch kind {}", static_cast<int>(options.kind)));
}

template std::shared_ptr<const Sketch<double>> draw_sketch(const SketchOptions&, Index, Index,
                                                           const RandomStream&);
template std::shared_ptr<const Sketch<Complex>> draw_sketch(const SketchOptions&, Index, Index,
                                                            const RandomStream&);

}  // namespace sketchlab
