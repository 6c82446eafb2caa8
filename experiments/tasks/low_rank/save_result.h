#pragma once

#include "sketchlab/experiments/tasks/low_rank/solver.h"

namespace sketchlab::low_rank {

// A file for each thing that the method returned. A ~ left.npy times right.npy for every method.
template <typename Scalar>
void save_result(const Approximation<Scalar>& result, const std::filesystem::path& folder);

}  // namespace sketchlab::low_rank
