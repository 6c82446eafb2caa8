#include "sketchlab/algorithms/sampling/row_leverage.h"

#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/sampling/leverage.h"
#include "sketchlab/algorithms/sketching/sketch_svd.h"

namespace sketchlab {

arma::vec row_leverage(const SvdFactors<double>& svd, double lambda) {
  SvdFactors<double> kept = determined_triplets(svd);
  return row_squares(
      scale_columns(std::move(kept.left), kept.values / ridge_values(kept.values, lambda)));
}

template <typename Real>
FastLeverageResult fast_leverage_in(const Operator<Real>& a, const FastLeverageOptions& options,
                                    const RandomStream& stream) {
  const auto sketch = draw_sketch<Real>(options.sketch, options.samples, a.rows(), stream.child(0));
  const SvdFactors<Real> svd = sketch_svd<Real>(a.multiply_adjoint_sketch(*sketch).t(), a.rows());
  Matrix<Real> whitener = divide_columns(svd.right, svd.values);
  if (options.projections > 0) {
    // Drawn in the coordinates of A, so that the arbitrary signs in V do not matter.
    const Matrix<Real> pi = gaussian_matrix<Real>(a.cols(), options.projections, stream.child(1));
    whitener = product(whitener, adjoint_product(svd.right, pi)) /
               std::sqrt(static_cast<Real>(options.projections));
  }
  return {row_squares(a.multiply(whitener)), widened(sketch)};
}

SKETCHLAB_INSTANTIATE_REAL(fast_leverage_in);

}  // namespace sketchlab
