// The solution that trials are compared with. It must be more accurate than LAPACK's, or that one's
// error could not be measured. So it is refined on Bjorck's augmented system
//
//   r + X b = y,   X^T r = lambda b,
//
// with the defects in extended precision. Each step gains a factor of about eps cond(X).
#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab::least_squares {

struct RefinedSolution {
  arma::vec solution;
  arma::vec residual;
};

// `svd` holds the triplets of X above its rounding level.
RefinedSolution refined_solution(const Operator<double>& x, const SvdFactors<double>& svd,
                                 const arma::vec& y, double lambda);

}  // namespace sketchlab::least_squares
