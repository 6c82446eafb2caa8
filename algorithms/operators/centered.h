// (A - 1 mu^T) D, with mu the column means, and D the identity or the reciprocal deviations.
//
// Subtracting the means inside each product keeps a sparse A sparse, but cancels when a mean dwarfs
// its deviation. So wherever the entries are at hand they are centred one by one. In a sparse
// matrix that is done for the columns that are more than half full: in the others the mean is at
// most the deviation, and nothing cancels.
#pragma once

#include <memory>

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

struct CenteringOptions {
  bool standardize = false;  // to unit variance with divisor rows - 1; a constant column becomes 0
};

template <typename Scalar>
std::shared_ptr<const Operator<Scalar>> centered(std::shared_ptr<const Operator<Scalar>> a,
                                                 const CenteringOptions& options = {});

}  // namespace sketchlab
