// Random Fourier features (Rahimi and Recht 2007). For a standard normal g, the Gaussian kernel is
//
//   exp(-|x - y|^2 / 2h^2) = E cos(g^T (x - y) / h),
//
// and the cosine of a difference is an inner product of the pairs (cos, sin) at x and at y.
#pragma once

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

struct FourierFeaturesOptions {
  Index samples = 0;     // c, an even number: two features for each g
  double bandwidth = 1;  // h
};

// The F with E F F^T the kernel matrix. A point is a column of `points`, and gives a row of F.
arma::mat fourier_features(const arma::mat& points, const FourierFeaturesOptions& options,
                           const RandomStream& stream);

}  // namespace sketchlab
