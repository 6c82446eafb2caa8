#include "sketchlab/algorithms/low_rank/fourier_features.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {

arma::mat fourier_features(const arma::mat& points, const FourierFeaturesOptions& options,
                           const RandomStream& stream) {
  require_positive(options.bandwidth, "the bandwidth");
  if (options.samples == 0 || options.samples % 2 != 0)
    throw InvalidArgument("the samples must be even and positive, got {}", options.samples);
  const Index pairs = options.samples / 2;
  const arma::mat phases =
      adjoint_product(points, gaussian_matrix<double>(points.n_rows, pairs, stream)) /
      options.bandwidth;
  if (!phases.is_finite()) throw NumericalError("the points over the bandwidth hold NaN or Inf");
  const double weight = 1 / std::sqrt(static_cast<double>(pairs));
  arma::mat features = unfilled_matrix<double>(points.n_cols, options.samples);
  parallel_for(pairs, [&](Index j) {
    for (Index i = 0; i < features.n_rows; ++i) {
      features.at(i, 2 * j) = weight * std::cos(phases.at(i, j));
      features.at(i, 2 * j + 1) = weight * std::sin(phases.at(i, j));
    }
  });
  return features;
}

}  // namespace sketchlab
