#include "sketchlab/algorithms/sketching/draw_sketch.h"

#include <array>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/sketching/sketches.h"
#include "sketchlab/algorithms/sketching/structured_sketch.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {
namespace {

template <typename Scalar>
Matrix<Scalar> achlioptas_entries(Index rows, Index cols, const RandomStream& stream) {
  const std::array<double, 6> die{std::sqrt(3), -std::sqrt(3)};
  Matrix<Scalar> entries(rows, cols, arma::fill::none);
  parallel_for(cols, [&](Index j) {
    RandomSequence random(stream.child(j));
    for (Index i = 0; i < rows; ++i) entries.at(i, j) = die[random.below(die.size())];
  });
  return entries;
}

// The Q of a Gaussian matrix, with R's diagonal positive, is Haar distributed.
template <typename Scalar>
Matrix<Scalar> orthogonal_entries(Index rows, Index cols, const RandomStream& stream) {
  if (cols > rows) {
    throw InvalidArgument("{} dimensions have no {} orthogonal vectors", rows, cols);
  }
  Matrix<Scalar> entries = thin_qr(gaussian_matrix<Scalar>(rows, cols, stream)).q;
  entries *= std::sqrt(static_cast<double>(rows));
  return entries;
}

// The last factor runs fastest, and the product is cut to `rows` entries.
template <typename Scalar>
Matrix<Scalar> khatri_rao_entries(Index rows, Index cols, Index order, const RandomStream& stream) {
  const Index length = khatri_rao_length(order, rows);
  const Matrix<Scalar> factors = gaussian_matrix<Scalar>(order * length, cols, stream);
  Matrix<Scalar> entries(rows, cols, arma::fill::none);
  parallel_for(cols, [&](Index j) {
    Scalar* column = entries.colptr(j);
    column[0] = 1;
    for (Index factor = order, filled = 1; factor-- > 0; filled = std::min(rows, filled * length)) {
      const Scalar* normals = factors.colptr(j) + factor * length;
      for (Index digit = length; digit-- > 0;) {
        for (Index i = 0; i < filled && digit * filled + i < rows; ++i)
          column[digit * filled + i] = normals[digit] * column[i];
      }
    }
  });
  return entries;
}

template <typename Scalar>
std::shared_ptr<Sketch<Scalar>> sketch_of_kind(const SketchOptions& options, Index samples,
                                               Index dimension, const RandomStream& stream) {
  switch (options.kind) {
    case SketchKind::kGaussian:
      return std::make_shared<DenseSketch<Scalar>>(
          gaussian_matrix<Scalar>(dimension, samples, stream));
    case SketchKind::kRademacher:
      return std::make_shared<DenseSketch<Scalar>>(
          converted<Scalar>(sign_matrix(dimension, samples, stream)));
    case SketchKind::kAchlioptas:
      return std::make_shared<DenseSketch<Scalar>>(
          achlioptas_entries<Scalar>(dimension, samples, stream));
    case SketchKind::kOrthogonal:
      return std::make_shared<DenseSketch<Scalar>>(
          orthogonal_entries<Scalar>(dimension, samples, stream));
    case SketchKind::kSparseSign:
      return std::make_shared<SignSketch<Scalar>>(
          sparse_sign_slots(samples, dimension, options.nonzeros, stream), samples, dimension);
    case SketchKind::kSparseStack:
      return std::make_shared<SignSketch<Scalar>>(
          sparse_stack_slots(samples, dimension, options.nonzeros, stream), samples, dimension);
    case SketchKind::kKhatriRao:
      return std::make_shared<DenseSketch<Scalar>>(
          khatri_rao_entries<Scalar>(dimension, samples, options.order, stream));
    case SketchKind::kCountSketch:
      return std::make_shared<SignSketch<Scalar>>(sparse_sign_slots(samples, dimension, 1, stream),
                                                  samples, dimension);
    case SketchKind::kUniform:
      return std::make_shared<SparseSketch<Scalar>>(
          uniform_indices(samples, dimension, options.replacement, stream), dimension);
    case SketchKind::kSrht:
    case SketchKind::kFjlt:
      return std::make_shared<HadamardSketch<Scalar>>(options, samples, dimension, stream);
    case SketchKind::kSrft:
      return std::make_shared<FourierSketch<Scalar>>(options, samples, dimension, stream);
    case SketchKind::kSrct:
      return std::make_shared<CosineSketch<Scalar>>(options, samples, dimension, stream);
  }
  throw InvalidArgument("unknown sketch kind {}", static_cast<int>(options.kind));
}

// A sketch in double precision that is drawn when it is first used, so that it costs an algorithm
// in single precision nothing.
class DeferredSketch final : public Sketch<double> {
 public:
  DeferredSketch(const SketchOptions& options, Index samples, Index dimension,
                 const RandomStream& stream)
      : Sketch(samples, dimension), options_(options), stream_(stream) {}

  arma::mat test_matrix() const override { return drawn().test_matrix(); }
  arma::mat apply_left(const arma::mat& x) const override { return drawn().apply_left(x); }
  arma::mat apply_right(const arma::mat& a) const override { return drawn().apply_right(a); }
  const arma::sp_mat* sparse_test_matrix() const override { return drawn().sparse_test_matrix(); }
  const Indices* selection() const override { return drawn().selection(); }

 private:
  const Sketch& drawn() const {
    std::call_once(once_, [this] {
      run_isolated(
          [this] { drawn_ = sketch_of_kind<double>(options_, samples(), dimension(), stream_); });
    });
    return *drawn_;
  }

  SketchOptions options_;
  RandomStream stream_;
  mutable std::once_flag once_;
  mutable std::shared_ptr<const Sketch> drawn_;
};

}  // namespace

Index khatri_rao_length(Index order, Index dimension) {
  require_positive(order, "the order of a Khatri-Rao sketch");
  const auto power = static_cast<double>(order);
  const auto size = static_cast<double>(dimension);
  const double nearest = std::round(std::pow(size, 1 / power));
  return static_cast<Index>(std::pow(nearest, power) < size ? nearest + 1 : nearest);
}

template <typename Scalar>
std::shared_ptr<const Sketch<Scalar>> draw_sketch(const SketchOptions& options, Index samples,
                                                  Index dimension, const RandomStream& stream) {
  if (samples == 0 || dimension == 0) {
    throw InvalidArgument("a sketch cannot be {} x {}", samples, dimension);
  }
  const auto sketch = sketch_of_kind<Scalar>(options, samples, dimension, stream);
  if constexpr (kIsFloat<Scalar>)
    sketch->unrounded = std::make_shared<DeferredSketch>(options, samples, dimension, stream);
  return sketch;
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(draw_sketch);

}  // namespace sketchlab
