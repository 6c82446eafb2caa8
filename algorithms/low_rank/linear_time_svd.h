// The linear-time SVD of Drineas, Kannan and Mahoney. C holds sampled columns of A, scaled so that
// E[C C^*] = A A^*, and A ~ H H^* A for its k leading left singular vectors H.
#pragma once

#include "sketchlab/algorithms/low_rank/projection.h"
#include "sketchlab/algorithms/sampling/distribution.h"

namespace sketchlab {

struct LinearTimeSvdOptions {
  Index rank = 0;     // k, from 1 to min(rows, cols)
  Index samples = 0;  // c
  DistributionOptions distribution = {};
};

// The basis is H, with fewer than k columns if C has lower rank.
template <typename Scalar>
struct LinearTimeSvdResult : Projection<Scalar> {
  arma::vec values;  // of C, which estimate those of A
  Sample sample;     // C = A(:, indices) diag(scales)
};

// After the distribution it reads the sampled columns, and makes one pass for A^* H.
template <typename Scalar>
LinearTimeSvdResult<Scalar> linear_time_svd(const Operator<Scalar>& a,
                                            const LinearTimeSvdOptions& options,
                                            const RandomStream& stream);

}  // namespace sketchlab
