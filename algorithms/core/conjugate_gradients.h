// The preconditioned conjugate gradient method for M x = f, from x = 0.
#pragma once

#include <functional>

#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

template <typename Real>
struct CgOptions {
  using Map = std::function<arma::Col<Real>(const arma::Col<Real>&)>;

  Map multiply;          // by the positive definite M
  Map precondition;      // by a positive definite matrix near a multiple of M^-1; unset for none
  double tolerance = 0;  // on ||f - M x|| / ||f||, as the recurrence has it
  Index max_iterations = 0;
  std::function<void(const arma::Col<Real>&)> on_step;
};

template <typename Real>
struct Iterate {
  arma::Col<Real> solution;
  Index iterations = 0;
  bool converged = false;
};

// Throws NumericalError where M shows itself not to be positive definite.
template <typename Real>
Iterate<Real> conjugate_gradients(const arma::Col<Real>& f, const CgOptions<Real>& options);

}  // namespace sketchlab
