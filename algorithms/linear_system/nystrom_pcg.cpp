#include "sketchlab/algorithms/linear_system/nystrom_pcg.h"

#include "sketchlab/algorithms/core/conjugate_gradients.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {

static ShiftedCgResult solve_shifted(const Operator<double>& a, const arma::vec& y,
                                     const ShiftedCgOptions& options,
                                     const CgOptions<double>::Map& precondition) {
  require_square(a);
  if (y.n_elem != a.rows() || !y.is_finite())
    throw InvalidArgument("y needs a finite entry for each of {} rows", a.rows());
  const auto multiply = [&](const arma::vec& x) -> arma::vec {
    return a.multiply(x) + options.mu * x;
  };
  const Iterate<double> x = conjugate_gradients<double>(
      y, {multiply, precondition, options.tolerance, options.max_iterations, options.on_step});
  return {x.solution, x.iterations, x.converged};
}

// The part outside U is found apart, since it would drown the small factors inside.
arma::mat NystromPreconditioner::times(const arma::mat& x, double power) const {
  const arma::vec factors = arma::pow((values + mu) / (level + mu), power);
  const arma::mat inside = adjoint_product(vectors, x);
  const arma::mat outside = x - product(vectors, inside);
  return outside +
         product<double>(vectors, inside.each_col() % factors - adjoint_product(vectors, outside));
}

ShiftedCgResult shifted_cg(const Operator<double>& a, const arma::vec& y,
                           const ShiftedCgOptions& options) {
  return solve_shifted(a, y, options, nullptr);
}

NystromPcgResult nystrom_pcg(const Operator<double>& a, const arma::vec& y,
                             const NystromOptions& approximation, const ShiftedCgOptions& options,
                             const RandomStream& stream) {
  require_positive(options.mu, "mu");
  const NystromResult<double> found = nystrom(a, approximation, stream);
  const double level = found.values.n_elem < found.sketch->samples() ? 0 : found.values.back();
  const NystromPreconditioner p{found.left, found.values, level, options.mu};
  return {
      solve_shifted(a, y, options, [&](const arma::vec& r) -> arma::vec { return p.times(r, -1); }),
      p};
}

}  // namespace sketchlab
