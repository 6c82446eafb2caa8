#include "sketchlab/algorithms/least_squares/sketch_precondition.h"

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/least_squares/preconditioner.h"
#include "sketchlab/algorithms/least_squares/solvers.h"

namespace sketchlab {
namespace {

constexpr int kMostRuns = 6;

template <typename Real>
using StepListener = std::function<void(const Vector<Real>&)>;

// The state that all these methods share: the solution b, which starts as the sketched one.
template <typename Real>
struct Refinement : Preconditioner<Real> {
  template <typename Options>
  Refinement(const Operator<Real>& x, const Vector<Real>& y, const Options& options,
             const RandomStream& stream)
      : Preconditioner<Real>(
            sketched_preconditioner(x, y, options.lambda, options.sketch, options.samples, stream)),
        m(x, options.lambda, this->p) {
    if (!options.on_step) return;
    on_correction = [this, &options](const Vector<Real>& z) {
      options.on_step(widened<Real>(b + product<Real>(this->p, z)));
    };
  }

  void correct(const Iterate<Real>& z) {
    b += product<Real>(this->p, z.solution);
    iterations += z.iterations;
  }

  [[nodiscard]] SketchPreconditionResult result() const {
    return {widened(b), iterations, this->sketch, converged};
  }

  Preconditioned<Real> m;
  Vector<Real> b = this->start;
  Index iterations = 0;
  bool converged = this->p.is_empty();
  StepListener<Real> on_correction;  // takes a z, and reports b + P z
};

struct HeavyBall {
  template <typename Options>
  HeavyBall(const Options& options, Index cols, Index samples)
      : momentum(options.momentum.value_or(
            std::min(1.0, static_cast<double>(cols) / static_cast<double>(samples)))),
        damping(options.damping.value_or(std::pow(1 - momentum, 2))) {}

  double momentum;
  double damping;
};

// `solve` takes the gradient g, and returns the z with P^T X^T X P z = g.
template <typename Real, typename Solve>
SketchPreconditionResult refine_twice(Refinement<Real>& state, const Vector<Real>& y,
                                      const Solve& solve) {
  for (int round = 0; round < 2 && !state.p.is_empty(); ++round) {
    const auto [r, gradient] = state.m.residual_and_gradient(y, state.b);
    const double noise = state.gradient_noise(frobenius_norm(state.b), frobenius_norm(r));
    const Iterate<Real> z = solve(gradient, noise);
    state.correct(z);
    state.converged = z.converged || frobenius_norm(gradient) <= 10 * noise;
  }
  return state.result();
}

}  // namespace

template <typename Real>
SketchPreconditionResult sketch_precondition_in(const Operator<Real>& x, const Vector<Real>& y,
                                                const SketchPreconditionOptions& options,
                                                const RandomStream& stream) {
  Refinement<Real> state(x, y, options, stream);
  // The share of a random vector of rounding errors that lies in range(X).
  const double share =
      std::sqrt(static_cast<double>(state.p.n_cols) / static_cast<double>(x.rows()));
  if (!options.warm_start) state.b.zeros();
  for (int run = 0;
       run < kMostRuns && !state.converged && state.iterations < options.max_iterations; ++run) {
    const auto [r, gradient] = state.m.residual_and_gradient(y, state.b);
    const double noise = state.gradient_noise(frobenius_norm(state.b), frobenius_norm(r));
    // A gradient below this is a backward error of eps.
    const double stable = share * kEpsilonOf<Real> *
                          (state.largest * frobenius_norm(state.b) + frobenius_norm(r)) / 8;
    const double tolerance = !options.refine ? 0 : run == 0 ? noise : stable;
    const Iterate<Real> z =
        lsqr<Real>(state.m, r, gradient, tolerance, options.max_iterations - state.iterations,
                   state.on_correction);
    state.correct(z);
    state.converged = z.converged && run > 0 && frobenius_norm(gradient) <= 10 * noise;
    if (!options.refine) break;
  }
  return state.result();
}

template <typename Real>
SketchPreconditionResult iterative_sketching_in(const Operator<Real>& x, const Vector<Real>& y,
                                                const IterativeSketchingOptions& options,
                                                const RandomStream& stream) {
  Refinement<Real> state(x, y, options, stream);
  if (state.converged) return state.result();
  const HeavyBall ball(options, x.cols(), state.sketch->samples());
  const double scale = unit_scale_of(y);  // keeps X^T r in range
  Vector<Real>& b = state.b;
  Vector<Real> change(b.n_elem, arma::fill::zeros);
  for (; state.iterations < options.iterations; ++state.iterations) {
    const RoundTrip<Real> misfit = x.round_trip(-scale * b, scale * y);
    const Vector<Real> gradient =
        adjoint_product<Real>(state.p, misfit.back - options.lambda * (scale * b)) / scale;
    const double noise =
        state.gradient_noise(frobenius_norm(b), frobenius_norm(misfit.there) / scale);
    state.converged = frobenius_norm(gradient) <= 10 * noise;
    change = ball.damping * product<Real>(state.p, gradient) + ball.momentum * change;
    b += change;
    if (!b.is_finite()) throw NumericalError("iterative sketching diverges; it needs more samples");
    if (options.on_step) options.on_step(widened(b));
  }
  return state.result();
}

template <typename Real>
SketchPreconditionResult spir(const Operator<Real>& x, const Vector<Real>& y,
                              const SpirOptions& options, const RandomStream& stream) {
  Refinement<Real> state(x, y, options, stream);
  return refine_twice(state, y, [&](const Vector<Real>& gradient, double /*noise*/) {
    return conjugate_gradients<Real>(
        gradient,
        {.multiply = [&](const Vector<Real>& z) { return state.m.times_normal_matrix(z); },
         .max_iterations = options.iterations,
         .on_step = state.on_correction});
  });
}

template <typename Real>
SketchPreconditionResult fossils(const Operator<Real>& x, const Vector<Real>& y,
                                 const FossilsOptions& options, const RandomStream& stream) {
  constexpr double kDivergence = 1e6;
  Refinement<Real> state(x, y, options, stream);
  const HeavyBall ball(options, x.cols(), state.sketch->samples());
  return refine_twice(state, y, [&](const Vector<Real>& gradient, double noise) {
    const double scale = unit_scale_of(gradient);  // keeps X^T X P z in range
    Iterate<Real> z{gradient};
    Vector<Real> change(gradient.n_elem, arma::fill::zeros);
    for (; z.iterations < options.iterations; ++z.iterations) {
      const Vector<Real> residual =
          gradient - state.m.times_normal_matrix(z.solution * scale) / scale;
      if (!(frobenius_norm(residual) <= kDivergence * frobenius_norm(gradient)))
        throw NumericalError("FOSSILS diverges; it needs more samples, or a larger eta");
      z.converged = frobenius_norm(residual) <= noise;
      change = ball.damping * residual + ball.momentum * change;
      z.solution += change;
      if (state.on_correction) state.on_correction(z.solution);
    }
    return z;
  });
}

SKETCHLAB_INSTANTIATE_REAL(sketch_precondition_in);
SKETCHLAB_INSTANTIATE_REAL(iterative_sketching_in);
SKETCHLAB_INSTANTIATE_REAL(spir);
SKETCHLAB_INSTANTIATE_REAL(fossils);

}  // namespace sketchlab
