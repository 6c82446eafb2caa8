#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// (scale A) (scale A)^T, from a few hundred columns at a time.
arma::mat gram_of_rows(const Operator<double>& a, double scale = 1);

}  // namespace sketchlab
