#include "sketchlab/experiments/tasks/low_rank/trial_bounds.h"

#include <numbers>

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/random_draws.h"

namespace sketchlab::low_rank {

double posterior_bound(const Operator<double>& e, const RandomStream& stream) {
  const arma::mat images = e.multiply(gaussian_matrix<double>(e.cols(), kPosteriorProbes, stream));
  double longest = 0;
  for (Index j = 0; j < images.n_cols; ++j) {
    longest = std::max(longest, euclidean_norm(images.colptr(j), images.n_rows));
  }
  return 10 * std::sqrt(2 / std::numbers::pi) * longest;
}

template <typename Scalar>
std::optional<StructuralBounds> structural_bounds(const Target<Scalar>& target,
                                                  const Sketch<Scalar>& sketch, Index k,
                                                  Index power_steps) {
  const Spectrum& spectrum = target.spectrum;
  const Index split = target.determined(k);
  if (split == 0) return StructuralBounds{0, 0};
  const Matrix<Scalar> omega = sketch.test_matrix();
  if (omega.n_cols < split) return std::nullopt;
  const Matrix<Scalar> v = target.svd.right.head_cols(split);
  const SvdFactors<Scalar> head = thin_svd(adjoint_product(v, omega));
  const double condition = frobenius_norm(omega) / head.values.min();
  if (!(condition < 1e10)) return std::nullopt;

  // Omega_1^+ up to a unitary factor on the right, which changes neither norm.
  Matrix<Scalar> inverse = head.right;
  for (Index j = 0; j < split; ++j) inverse.col(j) /= head.values[j];
  const Matrix<Scalar> leak = thin_qr(target.a.multiply(project_out(v, product(omega, inverse)))).r;

  const double gap = spectrum.next_value(split) / spectrum.next_value(split - 1);
  const double damping = std::pow(gap, 2 * static_cast<double>(power_steps));
  const double rounding = 4 * kEpsilon * condition * spectrum.frobenius_norm();
  return StructuralBounds{
      std::hypot(spectrum.next_value(split), damping * spectral_norm(leak)) + rounding,
      std::hypot(spectrum.tail(split), damping * frobenius_norm(leak)) + rounding};
}

template std::optional<StructuralBounds> structural_bounds(const Target<double>&,
                                                           const Sketch<double>&, Index, Index);
template std::optional<StructuralBounds> structural_bounds(const Target<Complex>&,
                                                           const Sketch<Complex>&, Index, Index);

}  // namespace sketchlab::low_rank
