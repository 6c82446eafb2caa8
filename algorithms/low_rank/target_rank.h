#pragma once

#include <fmt/core.h>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

template <typename Scalar>
void require_target_rank(const Operator<Scalar>& a, Index rank) {
  const Index most = std::min(a.rows(), a.cols());
  if (rank < 1 || rank > most) {
    throw InvalidArgument(fmt::format("the rank must be from 1 to {} for a {} x {} matrix, got {}",
                                      most, a.rows(), a.cols(), rank));
  }
}

}  // namespace sketchlab
