// LAPACK's complex SVD, in arrays with a spare column. The zgemv of OpenBLAS 0.3.21 reads one entry
// past a vector, and for a row of a matrix that lies a whole column beyond, where it can crash.
#pragma once

#include <optional>

#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

// Of a matrix that is not empty. Empty on NaN or Inf, or if neither of LAPACK's methods converges.
std::optional<SvdFactors<Complex>> complex_svd(const Matrix<Complex>& a, bool with_vectors);

}  // namespace sketchlab
