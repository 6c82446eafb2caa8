// The k leading singular triplets from products alone, by block Krylov iteration restarted from its
// own right vectors until |A v - sigma u| is below 1e-9 sigma_k, or at rounding level.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/core/random_stream.h"

namespace sketchlab {

// Throws NumericalError if it does not converge.
template <typename Scalar>
SvdFactors<Scalar> partial_svd(const Operator<Scalar>& a, Index k, const RandomStream& stream);

}  // namespace sketchlab
