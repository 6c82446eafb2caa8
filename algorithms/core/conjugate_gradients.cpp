#include "sketchlab/algorithms/core/conjugate_gradients.h"

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"

namespace sketchlab {

template <typename Real>
Iterate<Real> conjugate_gradients(const arma::Col<Real>& f, const CgOptions<Real>& options) {
  const double scale = unit_scale_of(f);  // keeps the squares in range
  Vector<Real> residual = f * scale;
  // The recurrence falls for ever, and would underflow long after x has stopped changing.
  const double target =
      std::max(options.tolerance, std::pow(kEpsilonOf<Real>, 1.5)) * frobenius_norm(residual);
  Iterate<Real> x{Vector<Real>(f.n_elem, arma::fill::zeros)};
  Vector<Real> direction = x.solution;
  double last_square = 1;
  for (; frobenius_norm(residual) > target && x.iterations < options.max_iterations;
       ++x.iterations) {
    const Vector<Real> descent = options.precondition ? options.precondition(residual) : residual;
    const double square = arma::dot(residual, descent);
    direction = descent + direction * (square / last_square);
    const Vector<Real> image = options.multiply(direction);
    const double length = square / arma::dot(direction, image);
    if (!(length > 0 && std::isfinite(length))) {
      throw NumericalError(
          "conjugate gradients broke down in step {}: the system is not positive definite to "
          "working precision",
          x.iterations + 1);
    }
    x.solution += direction * (length / scale);
    residual -= image * length;
    last_square = square;
    if (options.on_step) options.on_step(x.solution);
  }
  x.converged = frobenius_norm(residual) <= target;
  return x;
}

SKETCHLAB_INSTANTIATE_REAL(conjugate_gradients);

}  // namespace sketchlab
