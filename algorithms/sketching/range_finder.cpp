#include "sketchlab/algorithms/sketching/range_finder.h"

#include "sketchlab/algorithms/core/adjoint_view.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {
namespace {

template <typename Scalar>
Matrix<Scalar> times_stabilized(const Operator<Scalar>& a, Matrix<Scalar> y,
                                Stabilizer stabilizer) {
  switch (stabilizer) {
    case Stabilizer::kQr:
      return times_interim_basis(a, std::move(y));
    case Stabilizer::kCholesky:
      return a.multiply(cholesky_basis(y));
    case Stabilizer::kLu:
      return a.multiply(lu_basis(y));
    case Stabilizer::kNone:
      // Exact, so it changes no digit; it only keeps the powers of ||A|| from overflowing.
      return a.multiply(y * unit_scale_of(y));
  }
  throw InvalidArgument("unknown stabilizer {}", static_cast<int>(stabilizer));
}

}  // namespace

template <typename Scalar>
RangeSamples<Scalar> sample_range(const Operator<Scalar>& a, const RangeFinderOptions& options,
                                  const RandomStream& stream) {
  const Index samples = oversampled_rank(a, options.rank, options.oversampling);
  const auto sketch = draw_sketch<Scalar>(options.sketch, samples, a.cols(), stream);
  Matrix<Scalar> y = a.multiply_sketch(*sketch);
  for (Index step = 0; step < options.power_steps; ++step) {
    Matrix<Scalar> z = times_stabilized(AdjointView<Scalar>(a), std::move(y), options.stabilizer);
    y = times_stabilized(a, std::move(z), options.stabilizer);
  }
  return {std::move(y), sketch};
}

template <typename Scalar>
RangeFinderResult<Scalar> range_finder(const Operator<Scalar>& a, const RangeFinderOptions& options,
                                       const RandomStream& stream) {
  const RangeSamples<Scalar> y = sample_range(a, options, stream);
  RangeFinderResult<Scalar> result{.basis = range_basis(y.samples), .sketch = y.sketch};
  result.coordinates = a.multiply_adjoint(result.basis);
  return result;
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(sample_range);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(range_finder);

}  // namespace sketchlab
