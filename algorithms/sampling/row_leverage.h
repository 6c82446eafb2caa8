// The leverage of each row of A: its squared length in an orthonormal basis of range(A).
//
// If M makes A M orthonormal, the scores are the squared row lengths of A M. The fast method of
// Drineas, Magdon-Ismail, Mahoney and Woodruff takes M from a sketch Pi_1 A, and may shorten the
// rows by a Gaussian Pi_2. Here M = V Sigma^-1, which differs from their R^-1 by a rotation and
// also serves where A is rank deficient.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/sketching/draw_sketch.h"

namespace sketchlab {

// x_i (A^* A + lambda I)^+ x_i^* for each row x_i, from the SVD of A.
arma::vec row_leverage(const SvdFactors<double>& svd, double lambda = 0);

struct FastLeverageOptions {
  Index samples = 0;      // the rows of Pi_1
  Index projections = 0;  // the columns of Pi_2; 0 leaves it out
  SketchOptions sketch = {};
};

struct FastLeverageResult {
  arma::vec scores;
  std::shared_ptr<const Sketch<double>> sketch;  // Pi_1
};

// Two passes. Directions that Pi_1 misses add nothing to the scores.
template <typename Real>
FastLeverageResult fast_leverage_in(const Operator<Real>& a, const FastLeverageOptions& options,
                                    const RandomStream& stream);

inline FastLeverageResult fast_leverage(const Operator<double>& a,
                                        const FastLeverageOptions& options,
                                        const RandomStream& stream) {
  return fast_leverage_in(a, options, stream);
}

}  // namespace sketchlab
