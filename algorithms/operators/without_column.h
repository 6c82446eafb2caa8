#pragma once

#include <memory>

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// A less one of its columns. A dense or sparse A is copied, and any other is shared.
std::shared_ptr<const Operator<double>> without_column(std::shared_ptr<const Operator<double>> a,
                                                       Index column);

}  // namespace sketchlab
