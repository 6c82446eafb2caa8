// The metrics that only some methods have, each computed from A and from what the method returned.
#pragma once

#include "sketchlab/experiments/tasks/low_rank/target.h"

namespace sketchlab::low_rank {

// ||A - C C^+ A||_F for those columns C.
template <typename Scalar>
double distance_from_span(const Target<Scalar>& target, const Indices& columns);

// ||A - B||_F, in time linear in the stored entries.
template <typename Scalar>
double distance_from_sparse(const Target<Scalar>& target, const arma::SpMat<Scalar>& b);

// tr E for a psd A.
template <typename Scalar>
double trace_of_residual(const Target<Scalar>& target, const Projected<Scalar>& result);

}  // namespace sketchlab::low_rank
