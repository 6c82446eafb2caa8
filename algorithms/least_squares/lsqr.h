// LSQR of Paige and Saunders for min ||M z - r||, from z = 0: Golub-Kahan bidiagonalisation, with
// plane rotations that update z at each step. Each step multiplies once by M and once by M^T.
#pragma once

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

struct LsqrResult {
  arma::vec solution;
  Index iterations = 0;
};

// `gradient` is M^T r. Its accuracy limits that of the solution, so the caller computes it.
// It stops once its recurrence for ||M^T (r - M z)|| is at most `tolerance`. That recurrence keeps
// falling below the rounding error of the true value.
LsqrResult lsqr(const Operator<double>& m, const arma::vec& r, const arma::vec& gradient,
                double tolerance, Index max_iterations);

}  // namespace sketchlab
