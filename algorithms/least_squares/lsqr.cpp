#include "sketchlab/algorithms/least_squares/solvers.h"

#include "sketchlab/algorithms/core/lapack.h"

namespace sketchlab {

template <typename Real>
Iterate<Real> lsqr(const Operator<Real>& m, const Vector<Real>& r, const Vector<Real>& gradient,
                   double tolerance, Index max_iterations,
                   const std::function<void(const Vector<Real>&)>& on_step) {
  Vector<Real> u = r;
  double residual = normalize(u);
  Vector<Real> v = gradient;
  double alpha = residual > 0 ? normalize(v) / residual : 0;
  Vector<Real> direction = v;
  double diagonal = alpha;
  Iterate<Real> result{arma::zeros<Vector<Real>>(m.cols())};
  for (; residual * std::abs(diagonal) > tolerance && result.iterations < max_iterations;
       ++result.iterations) {
    RoundTrip<Real> step = m.round_trip(v, -alpha * u);
    u = std::move(step.there);
    const double beta = normalize(u);
    v = step.back / (beta > 0 ? beta : 1) - beta * v;
    alpha = normalize(v);

    const double rho = std::hypot(diagonal, beta);
    const double cosine = diagonal / rho;
    const double sine = beta / rho;
    result.solution += cosine * residual / rho * direction;
    direction = v - sine * alpha / rho * direction;
    diagonal = -cosine * alpha;
    residual *= sine;
    if (on_step) on_step(result.solution);
  }
  result.converged = residual * std::abs(diagonal) <= tolerance;
  return result;
}

SKETCHLAB_INSTANTIATE_REAL(lsqr);

}  // namespace sketchlab
