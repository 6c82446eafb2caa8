#include "sketchlab/algorithms/sampling/distribution.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/target_rank.h"
#include "sketchlab/algorithms/sampling/leverage.h"
#include "sketchlab/algorithms/sketching/range_finder.h"

namespace sketchlab {
namespace {

template <typename Scalar>
arma::vec column_weights(const Operator<Scalar>& a, Index rank, const DistributionOptions& options,
                         const RandomStream& stream) {
  switch (options.kind) {
    case DistributionKind::kUniform:
      return arma::ones(a.cols());
    case DistributionKind::kLengthSquared:
    case DistributionKind::kOptimal:
      return relative_squares(a.column_norms());
    case DistributionKind::kSquaredProduct:
      return arma::square(relative_squares(a.column_norms()));
    case DistributionKind::kLeverage:
    case DistributionKind::kSqrtLeverage:
    case DistributionKind::kRidgeLeverage:
    case DistributionKind::kDeim:
      return weights_from_svd(options.kind, thin_svd(a.to_dense()), rank);
    case DistributionKind::kApproxLeverage: {
      const RangeFinderResult<Scalar> range = range_finder(
          a, {rank, options.oversampling, options.power_steps, options.sketch}, stream);
      return leverage_scores(factored_svd(range.basis, range.coordinates, rank), rank);
    }
    case DistributionKind::kGiven:
      if (options.weights.n_elem == a.cols()) return options.weights;
      throw InvalidArgument("got {} weights for {} indices", options.weights.n_elem, a.cols());
  }
  throw InvalidArgument("unknown distribution {}", static_cast<int>(options.kind));
}

}  // namespace

bool needs_exact_svd(DistributionKind kind) {
  return kind == DistributionKind::kLeverage || kind == DistributionKind::kSqrtLeverage ||
         kind == DistributionKind::kRidgeLeverage || kind == DistributionKind::kDeim;
}

template <typename Scalar>
arma::vec weights_from_svd(DistributionKind kind, const SvdFactors<Scalar>& svd, Index rank) {
  if (!needs_exact_svd(kind)) throw InvalidArgument("this distribution does not come from an SVD");
  if (kind == DistributionKind::kRidgeLeverage) return ridge_leverage_scores(svd, rank);
  if (kind == DistributionKind::kDeim)
    return deim_order(determined_triplets(leading_triplets(svd, rank)).right);
  const arma::vec scores = leverage_scores(svd, rank);
  return kind == DistributionKind::kSqrtLeverage ? arma::sqrt(scores) : scores;
}

template <typename Scalar>
arma::vec column_probabilities(const Operator<Scalar>& a, Index rank,
                               const DistributionOptions& options, const RandomStream& stream) {
  if (options.score_rank > 0) rank = options.score_rank;
  require_target_rank(a, rank);
  return probabilities_from(column_weights(a, rank, options, stream), options.mix);
}

template <typename Scalar>
Sample sample_columns(const Operator<Scalar>& a, Index rank, Index count,
                      const DistributionOptions& options, const RandomStream& stream) {
  require_positive(count, "the number of samples");
  const arma::vec probabilities = column_probabilities(a, rank, options, stream.child(0));
  return sample_by(probabilities, count, options, stream.child(1));
}

Sample sample_by(const arma::vec& probabilities, Index count, const DistributionOptions& options,
                 const RandomStream& stream) {
  return sample_by(Sampler(probabilities), count, options, stream);
}

Sample sample_by(const Sampler& sampler, Index count, const DistributionOptions& options,
                 const RandomStream& stream) {
  const arma::vec& probabilities = sampler.weights();
  if (options.top || options.kind == DistributionKind::kDeim) {
    const Indices largest =
        largest_entries(probabilities, std::min<Index>(count, arma::accu(probabilities > 0)));
    return {largest, arma::ones(largest.n_elem)};
  }
  Sample sample = sampler.draw(count, options.replacement, stream);
  if (!options.scaled) sample.scales.ones();
  return merge_repeats(sample);
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(weights_from_svd);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(column_probabilities);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(sample_columns);

}  // namespace sketchlab
