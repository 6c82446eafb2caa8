#include "sketchlab/algorithms/low_rank/rp_cholesky.h"

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/low_rank/partial_cholesky.h"
#include "sketchlab/algorithms/sampling/draw_sample.h"

namespace sketchlab {

static Indices draw_pivots(const arma::vec& sums, Index count, RandomSequence& random) {
  Indices pivots(count);
  for (Index& pivot : pivots) pivot = draw_by_sums(sums, random);
  return pivots;
}

template <typename Scalar>
RpCholeskyResult<Scalar> rp_cholesky(const Operator<Scalar>& a, const RpCholeskyOptions& options,
                                     const RandomStream& stream) {
  PartialCholesky<Scalar> cholesky(a, options.samples);
  const arma::vec& diagonal = cholesky.diagonal();
  RandomSequence random(stream);
  const bool is_uniform = options.pivots == CholeskyPivots::kUniform;
  arma::vec nonzero = arma::conv_to<arma::vec>::from(diagonal > 0);
  for (Index idle = 0; cholesky.has_residual() && cholesky.rank() + idle < options.samples;) {
    const double noise = cholesky.noise();
    const arma::vec sums = is_uniform ? arma::cumsum(nonzero) : cholesky.pivot_sums();
    if (sums.back() == 0) break;
    const Index pivot = options.pivots == CholeskyPivots::kGreedy ? diagonal.index_max()
                                                                  : draw_by_sums(sums, random);
    Matrix<Scalar> column = cholesky.columns({pivot});
    // A uniform pivot may be tiny beside the others, and dividing by it magnifies rounding errors.
    // A shift keeps the residual psd, and a step on a negligible pivot adds nothing.
    const double value = std::real(column[pivot]) + (is_uniform ? noise : 0);
    if (is_uniform && value < kNegligiblePivot * diagonal.max()) {
      ++idle;
    } else if (value > noise) {
      column[pivot] = value;
      column *= 1 / std::sqrt(value);
      cholesky.append({pivot}, column);
      // An entry that one step cancels is zero. One that fades below rounding level need not be.
      for (Index i = 0; is_uniform && i < column.n_elem; ++i) {
        if (std::norm(column[i]) > 1e-6 * cholesky.top() && diagonal[i] <= 16 * noise)
          nonzero[i] = 0;
      }
    }
    cholesky.pass_over(pivot);
    nonzero[pivot] = 0;
  }
  return std::move(cholesky).result();
}

template <typename Scalar>
BlockRpCholeskyResult<Scalar> block_rp_cholesky(const Operator<Scalar>& a,
                                                const BlockRpCholeskyOptions& options,
                                                const RandomStream& stream) {
  require_positive(options.block, "the block size");
  PartialCholesky<Scalar> cholesky(a, options.samples);
  RandomSequence random(stream);
  Index left = options.samples;
  Index before = 0;
  while (cholesky.has_residual() && left > 0) {
    const Index count = std::min(options.block, left);
    const Indices drawn = distinct_indices(draw_pivots(cholesky.pivot_sums(), count, random));
    const Matrix<Scalar> columns = cholesky.columns(drawn);
    // Draws may nearly repeat each other. The largest goes first, and a shift keeps the residual
    // psd.
    BlockSteps<Scalar> steps(columns.rows(drawn));
    const double floor = std::max(cholesky.noise(), kNegligiblePivot * cholesky.diagonal().max());
    while (steps.pivot(steps.largest_pivot()) > floor)
      steps.take(steps.largest_pivot(), cholesky.noise());
    const Indices pivots = drawn(steps.taken());
    before = cholesky.rank();
    cholesky.append(pivots, steps.factor_columns(pivots, columns.cols(steps.taken())));
    for (const Index pivot : drawn) cholesky.pass_over(pivot);
    left -= count;
  }
  if (left > 0) before = cholesky.rank();
  return {std::move(cholesky).result(), before};
}

template <typename Scalar>
RpCholeskyResult<Scalar> accelerated_rp_cholesky(const Operator<Scalar>& a,
                                                 const BlockRpCholeskyOptions& options,
                                                 const RandomStream& stream) {
  require_positive(options.block, "the block size");
  PartialCholesky<Scalar> cholesky(a, options.samples);
  RandomSequence random(stream);
  while (cholesky.has_residual() && cholesky.rank() < options.samples) {
    const Indices proposed = draw_pivots(cholesky.pivot_sums(), options.block, random);
    const BlockSteps<Scalar> at_proposal(cholesky.principal_block(proposed));
    BlockSteps<Scalar> steps = at_proposal;
    for (Index j = 0; j < options.block && cholesky.rank() + steps.taken().n_elem < options.samples;
         ++j) {
      if (at_proposal.pivot(j) <= cholesky.noise()) cholesky.pass_over(proposed[j]);
      const bool is_repeat = arma::any(proposed(steps.taken()) == proposed[j]);
      const double hurdle = std::max(random.uniform() * at_proposal.pivot(j), cholesky.noise());
      if (!is_repeat && steps.pivot(j) > hurdle) steps.take(j);
    }
    const Indices pivots = proposed(steps.taken());
    cholesky.append(pivots, steps.factor_columns(pivots, cholesky.columns(pivots)));
  }
  return std::move(cholesky).result();
}

SKETCHLAB_INSTANTIATE(rp_cholesky);
SKETCHLAB_INSTANTIATE(block_rp_cholesky);
SKETCHLAB_INSTANTIATE(accelerated_rp_cholesky);

}  // namespace sketchlab
