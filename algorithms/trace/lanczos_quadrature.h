// Stochastic Lanczos quadrature for tr f(A), with A positive definite (Ubaru, Chen and Saad 2017).
//
// t Lanczos steps from a probe w give a tridiagonal T, and |w|^2 f(T)_11 is the Gauss rule with t
// nodes for w^T f(A) w. The mean of that over the probes estimates the trace.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/sketching/draw_sketch.h"

namespace sketchlab {

enum class SpectralFunction { kLog, kInverse, kSqrt, kExp };

// f of each eigenvalue. The root of a negative one, which comes from rounding, is 0.
arma::vec apply_function(SpectralFunction function, const arma::vec& eigenvalues);

struct LanczosQuadratureOptions {
  Index samples = 0;  // products with A; there are floor(samples / steps) probes
  Index steps = 20;   // t
  SpectralFunction function = SpectralFunction::kLog;
  SketchOptions sketch = {};  // its rows are the probes
};

// The steps from one probe. They end early where they have found an invariant subspace.
struct LanczosSteps {
  double weight = 0;  // |w|^2 over the number of probes
  std::vector<double> diagonal;
  std::vector<double> off_diagonal;

  // weight * f(T)_11, from at most that many steps.
  [[nodiscard]] double quadrature(SpectralFunction function, Index steps) const;
};

struct LanczosQuadratureResult {
  double estimate = 0;
  std::vector<LanczosSteps> probes;
  std::shared_ptr<const Sketch<double>> sketch;
};

// Makes t passes. Throws NumericalError if T has an eigenvalue at which f has no finite value.
LanczosQuadratureResult lanczos_quadrature(const Operator<double>& a,
                                           const LanczosQuadratureOptions& options,
                                           const RandomStream& stream);

}  // namespace sketchlab
