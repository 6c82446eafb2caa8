// The basis V in which a method picked its columns J, and what the theorems on it read.
#pragma once

#include "sketchlab/experiments/tasks/low_rank/scoring.h"

namespace sketchlab::low_rank {

// ||V(J, :)^-1|| times the error of A V V^*. Empty for a method that has no such V.
template <typename Scalar>
Measured interpolation_bound(Scoring<Scalar>& trial, bool is_spectral);

}  // namespace sketchlab::low_rank
