#include "sketchlab/algorithms/low_rank/cx.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/target_rank.h"
#include "sketchlab/algorithms/sampling/joint_selection.h"
#include "sketchlab/algorithms/sampling/leverage.h"

namespace sketchlab {
namespace {

template <typename Options>
std::optional<Index> cut_rank(const Options& options) {
  return options.truncate ? std::optional(options.rank) : std::nullopt;
}

}  // namespace

template <typename Scalar>
CxResult<Scalar> cx(const Operator<Scalar>& a, const CxOptions& options,
                    const RandomStream& stream) {
  ColumnSpan<Scalar> span(a);
  span.add(sample_columns(a, options.rank, options.samples, options.distribution, stream).indices);
  return span.result(cut_rank(options));
}

template <typename Scalar>
CxResult<Scalar> adaptive_cx(const Operator<Scalar>& a, const AdaptiveCxOptions& options,
                             const RandomStream& stream) {
  require_target_rank(a, options.rank);
  require_positive(options.rounds, "the number of rounds");
  const arma::vec norms = options.rounds > 1 ? a.column_norms() : arma::vec();
  DistributionOptions first = options.distribution;
  if (is_length_squared(first.kind) && !norms.is_empty()) {
    first.kind = DistributionKind::kGiven;  // saves a pass
    first.weights = relative_squares(norms);
  }
  ColumnSpan<Scalar> span(a);
  span.add(sample_columns(a, options.rank, options.samples, first, stream).indices);
  for (Index round = 1; round < options.rounds; ++round) {
    span.add_by_residual(norms, options.samples, first.replacement, stream.child(1 + round));
  }
  return span.result(cut_rank(options));
}

template <typename Scalar>
CxResult<Scalar> volume_cx(const Operator<Scalar>& a, const VolumeCxOptions& options,
                           const RandomStream& stream) {
  require_target_rank(a, options.rank);
  if (options.samples < options.rank) {
    throw InvalidArgument("the samples must be at least the rank {}, got {}", options.rank,
                          options.samples);
  }
  const SvdFactors<Scalar> svd = thin_svd(a.to_dense());
  ColumnSpan<Scalar> span(a);
  span.add(options.derandomized ? derandomized_volume_sample(svd, options.samples)
                                : volume_sample(svd, options.samples, stream));
  return span.result(cut_rank(options));
}

template <typename Scalar>
CxResult<Scalar> dual_set_cx(const Operator<Scalar>& a, const DualSetCxOptions& options,
                             const RandomStream& stream) {
  require_target_rank(a, options.rank);
  ColumnSpan<Scalar> span(a);
  span.add(dual_set_sample(thin_svd(a.to_dense()), options.rank, options.samples).indices);
  if (options.adaptive_samples > 0) {
    span.add_by_residual(a.column_norms(), options.adaptive_samples, true, stream);
  }
  return span.result(cut_rank(options));
}

template <typename Scalar>
LuppCxResult<Scalar> lupp_cx(const Operator<Scalar>& a, const LuppCxOptions& options,
                             const RandomStream& stream) {
  require_target_rank(a, options.rank);
  const auto sketch = draw_sketch<Scalar>(options.sketch, options.rank, a.rows(), stream);
  // Y = V R for a triangular R, so both have the same pivots.
  Matrix<Scalar> v = range_basis(a.multiply_adjoint_sketch(*sketch));
  ColumnSpan<Scalar> span(a);
  span.add(deim_pivots(v));
  return {span.result(std::nullopt), std::move(v)};
}

SKETCHLAB_INSTANTIATE(lupp_cx);
SKETCHLAB_INSTANTIATE(cx);
SKETCHLAB_INSTANTIATE(adaptive_cx);
SKETCHLAB_INSTANTIATE(volume_cx);
SKETCHLAB_INSTANTIATE(dual_set_cx);

}  // namespace sketchlab
