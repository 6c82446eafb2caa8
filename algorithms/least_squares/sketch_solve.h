// min ||S X b - S y||^2 + lambda ||b||^2, for a sketch S or for sampled and scaled rows.
//
// NAME_in works in the precision of its operator, and returns doubles.
#pragma once

#include "sketchlab/algorithms/sampling/distribution.h"
#include "sketchlab/algorithms/sampling/row_leverage.h"

namespace sketchlab {

struct SketchSolveOptions {
  Index samples = 0;  // the rows of S
  double lambda = 0;
  SketchOptions sketch = {};
};

struct SketchSolveResult {
  arma::vec solution;
  std::shared_ptr<const Sketch<double>> sketch;
};

// One pass.
template <typename Real>
SketchSolveResult sketch_solve_in(const Operator<Real>& x, const Vector<Real>& y,
                                  const SketchSolveOptions& options, const RandomStream& stream);

inline SketchSolveResult sketch_solve(const Operator<double>& x, const arma::vec& y,
                                      const SketchSolveOptions& options,
                                      const RandomStream& stream) {
  return sketch_solve_in(x, y, options, stream);
}

struct SampleSolveOptions {
  Index samples = 0;
  double lambda = 0;
  // Of the rows. Leverage is that of the whole rank, and ridge leverage is at `lambda`.
  DistributionOptions distribution = {.kind = DistributionKind::kLeverage};
  FastLeverageOptions approximate = {};  // for kApproxLeverage
};

struct SampleSolveResult {
  arma::vec solution;
  Sample sample;  // a row that was drawn several times appears once
};

// The weights of a kind that `needs_exact_svd`, for callers that have the SVD of X already.
arma::vec row_weights_from_svd(DistributionKind kind, const SvdFactors<double>& svd, double lambda);

// The first half of `sample_solve`.
template <typename Real>
arma::vec row_probabilities_in(const Operator<Real>& x, const SampleSolveOptions& options,
                               const RandomStream& stream);

inline arma::vec row_probabilities(const Operator<double>& x, const SampleSolveOptions& options,
                                   const RandomStream& stream) {
  return row_probabilities_in(x, options, stream);
}

// The second half, which reads only the rows that it draws.
template <typename Real>
SampleSolveResult sample_solve_in(const Operator<Real>& x, const Vector<Real>& y,
                                  const Sampler& sampler, const SampleSolveOptions& options,
                                  const RandomStream& stream);

inline SampleSolveResult sample_solve(const Operator<double>& x, const arma::vec& y,
                                      const Sampler& sampler, const SampleSolveOptions& options,
                                      const RandomStream& stream) {
  return sample_solve_in(x, y, sampler, options, stream);
}

// Both halves.
SampleSolveResult sample_solve(const Operator<double>& x, const arma::vec& y,
                               const SampleSolveOptions& options, const RandomStream& stream);

}  // namespace sketchlab
