// The randomized Kaczmarz method (Strohmer and Vershynin 2009). From b = 0, each step draws a row
// x_i and moves b to the nearest point at which its equation holds:
//
//   b += (y_i - x_i^T b) x_i / |x_i|^2.
//
// It converges if X b = y has a solution. Otherwise it keeps a distance that the residual sets.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/sampling/draw_sample.h"

namespace sketchlab {

struct KaczmarzOptions {
  Index iterations = 0;
  std::function<void(const arma::vec&)> on_step = {};  // gets the solution after each step
};

// `rows` has a weight for each row. The theorem is for Sampler(relative_squares(x.row_norms())).
template <typename Real>
arma::vec kaczmarz(const Operator<Real>& x, const Vector<Real>& y, const Sampler& rows,
                   const KaczmarzOptions& options, const RandomStream& stream);

}  // namespace sketchlab
