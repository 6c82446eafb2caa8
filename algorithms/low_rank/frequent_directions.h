// Frequent Directions (Ghashami, Liberty, Phillips and Woodruff 2016): a deterministic sketch B of
// l rows, made from the rows of A in their order. Whenever B has grown to 2l rows, the square of
// its singular value l + 1 is taken from all the squares, which frees half of the rows. Then
//
//   0 <= A^* A - B^* B <= ||A - A_k||_F^2 / (p + 1).
#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

struct FrequentDirectionsOptions {
  Index rank = 0;           // k, from 1 to min(rows, cols)
  Index oversampling = 10;  // p; l = k + p is capped at min(rows, cols)
};

// A ~ image * basis^*
template <typename Scalar>
struct FrequentDirectionsResult {
  Matrix<Scalar> directions;  // B^*
  Matrix<Scalar> basis;       // V, the k leading right singular vectors of B
  Matrix<Scalar> image;       // A V
};

// One pass makes B, and a second one A V.
template <typename Scalar>
FrequentDirectionsResult<Scalar> frequent_directions(const Operator<Scalar>& a,
                                                     const FrequentDirectionsOptions& options);

}  // namespace sketchlab
