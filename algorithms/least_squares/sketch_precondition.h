// Least squares to full accuracy. With S X = U Sigma V^T and P = V (Sigma^2 + lambda)^-1/2, the
// matrix [X; sqrt(lambda) I] P is as well conditioned as S is on range(X), so LSQR converges by a
// factor near sqrt(cols / samples) in each step.
//
// One run from zero is not stable on an ill-conditioned X. So it starts from the solution of the
// sketched problem, and runs again on the new residual, whose gradient it sums with compensation. A
// sketch that lost rank would confine b to too small a space; rows that span what it missed are
// added to it first.
//
// The templates work in the precision of their operator, and return doubles.
#pragma once

#include <optional>

#include "sketchlab/algorithms/core/internal/unpacking.h"
#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/sketching/draw_sketch.h"

namespace sketchlab {

struct SketchPreconditionOptions {
  Index samples = 0;  // the rows of S, capped at the most that its kind has; 0 for 12 cols
  double lambda = 0;
  Index max_iterations = 1000;  // of LSQR, in all
  SketchOptions sketch = {.kind = SketchKind::kSparseSign};
  // Without these it is the unstable textbook method: one run of max_iterations steps from zero.
  bool warm_start = true;
  bool refine = true;
  std::function<void(const arma::vec&)> on_step = {};  // gets the solution after each step
};

struct SketchPreconditionResult {
  arma::vec solution;
  Index iterations = 0;
  std::shared_ptr<const Sketch<double>> sketch;
  bool converged = false;  // otherwise the solution may be short of full accuracy

  static constexpr std::tuple kUnpacksInto{&SketchPreconditionResult::solution,
                                           &SketchPreconditionResult::iterations,
                                           &SketchPreconditionResult::sketch};
};

template <typename Real>
SketchPreconditionResult sketch_precondition_in(const Operator<Real>& x, const Vector<Real>& y,
                                                const SketchPreconditionOptions& options,
                                                const RandomStream& stream);

inline SketchPreconditionResult sketch_precondition(const Operator<double>& x, const arma::vec& y,
                                                    const SketchPreconditionOptions& options,
                                                    const RandomStream& stream) {
  return sketch_precondition_in(x, y, options, stream);
}

// Iterative sketching with momentum (Epperly 2024). From the solution of the sketched problem,
//
//   b += damping P P^T X^T (y - X b) + momentum (the last change of b).
//
// The defaults are optimal if S distorts range(X) by sqrt(cols / samples). If it distorts more, the
// iteration can diverge.
struct IterativeSketchingOptions {
  Index samples = 0;  // as above
  double lambda = 0;
  Index iterations = 50;
  std::optional<double> momentum = {};  // by default cols / samples
  std::optional<double> damping = {};   // by default (1 - momentum)^2
  SketchOptions sketch = {.kind = SketchKind::kSparseSign};
  std::function<void(const arma::vec&)> on_step = {};
};

// Throws NumericalError if it diverges past the range of its numbers.
template <typename Real>
SketchPreconditionResult iterative_sketching_in(const Operator<Real>& x, const Vector<Real>& y,
                                                const IterativeSketchingOptions& options,
                                                const RandomStream& stream);

inline SketchPreconditionResult iterative_sketching(const Operator<double>& x, const arma::vec& y,
                                                    const IterativeSketchingOptions& options,
                                                    const RandomStream& stream) {
  return iterative_sketching_in(x, y, options, stream);
}

// Two backward stable methods (Epperly, Meier and Nakatsukasa 2024). From the solution of the
// sketched problem, both refine twice:
//
//   solve P^T X^T X P z = P^T X^T (y - X b) in `iterations` steps, and then b += P z.
struct SpirOptions {
  Index samples = 0;  // as above
  double lambda = 0;
  Index iterations = 30;
  SketchOptions sketch = {.kind = SketchKind::kSparseSign};
  std::function<void(const arma::vec&)> on_step = {};
};

// SPIR solves by conjugate gradients, which stop sooner once no digit can change.
template <typename Real>
SketchPreconditionResult spir(const Operator<Real>& x, const Vector<Real>& y,
                              const SpirOptions& options, const RandomStream& stream);

struct FossilsOptions {
  Index samples = 0;  // as above
  double lambda = 0;
  Index iterations = 30;
  std::optional<double> momentum = {};  // as in iterative sketching
  std::optional<double> damping = {};
  SketchOptions sketch = {.kind = SketchKind::kSparseSign};
  std::function<void(const arma::vec&)> on_step = {};
};

// FOSSILS solves by steps with momentum. Throws NumericalError if they diverge.
template <typename Real>
SketchPreconditionResult fossils(const Operator<Real>& x, const Vector<Real>& y,
                                 const FossilsOptions& options, const RandomStream& stream);

}  // namespace sketchlab
