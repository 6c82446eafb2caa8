#pragma once

#include <memory>

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// A^T, without conjugation, in the same kind of storage as A.
template <typename Scalar>
std::shared_ptr<const Operator<Scalar>> transposed(std::shared_ptr<const Operator<Scalar>> a);

}  // namespace sketchlab
