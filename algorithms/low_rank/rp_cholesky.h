// Randomly pivoted Cholesky factorization of a positive semidefinite A (Chen, Epperly, Tropp and
// Webber). Each pivot is drawn in proportion to the diagonal of the residual A - F F^*, so c steps
// evaluate only the diagonal and c columns.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/core/random_stream.h"

namespace sketchlab {

// The two classic rules, for comparison: the largest diagonal entry, which is the first of equals;
// or any that is above rounding level, with equal chances.
enum class CholeskyPivots { kRandom, kGreedy, kUniform };

struct RpCholeskyOptions {
  Index samples = 0;  // c; it stops sooner where the residual is at rounding level
  CholeskyPivots pivots = CholeskyPivots::kRandom;
};

// A ~ factor * factor^*
template <typename Scalar>
struct RpCholeskyResult {
  Matrix<Scalar> factor;  // its rows `pivots` are lower triangular
  Indices pivots;
};

// Throws InvalidArgument if what it sees of A is not positive semidefinite.
template <typename Scalar>
RpCholeskyResult<Scalar> rp_cholesky(const Operator<Scalar>& a, const RpCholeskyOptions& options,
                                     const RandomStream& stream);

// Both methods below go in rounds of several pivots, so that their work is matrix products.
struct BlockRpCholeskyOptions {
  Index samples = 0;  // c
  Index block = 10;   // the draws in a round
};

template <typename Scalar>
struct BlockRpCholeskyResult : RpCholeskyResult<Scalar> {
  Index before_last_round = 0;  // the columns of the factor by then; all, if it stopped early
};

// Each round eliminates all its distinct draws, and c counts the draws. Draws of one round that lie
// close together are wasted.
template <typename Scalar>
BlockRpCholeskyResult<Scalar> block_rp_cholesky(const Operator<Scalar>& a,
                                                const BlockRpCholeskyOptions& options,
                                                const RandomStream& stream);

// The draws are proposals, and rejection sampling thins them to c pivots with exactly the law of
// `rp_cholesky` (Epperly, Tropp and Webber 2024). Each round reads block^2 further entries.
template <typename Scalar>
RpCholeskyResult<Scalar> accelerated_rp_cholesky(const Operator<Scalar>& a,
                                                 const BlockRpCholeskyOptions& options,
                                                 const RandomStream& stream);

}  // namespace sketchlab
