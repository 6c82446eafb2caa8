#include "sketchlab/algorithms/least_squares/sketch_solve.h"

#include "sketchlab/algorithms/core/adjoint_view.h"
#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/least_squares/solvers.h"
#include "sketchlab/algorithms/sampling/leverage.h"

namespace sketchlab {

// By QR where the small problem clearly has full rank, which is several times as fast as an SVD.
template <typename Real>
static arma::vec small_solve(Matrix<Real> x, const Vector<Real>& y, double lambda,
                             Index original_rows) {
  if (const auto qr = lambda == 0 ? invertible_qr(x) : std::nullopt) return widened(qr->solve(y));
  return widened(dense_solve(std::move(x), y, lambda, original_rows));
}

template <typename Real>
arma::vec row_probabilities_in(const Operator<Real>& x, const SampleSolveOptions& options,
                               const RandomStream& stream) {
  const DistributionOptions& rows = options.distribution;
  if (needs_exact_svd(rows.kind)) {
    const SvdFactors<double> svd = widened(determined_triplets(thin_svd(x.to_dense())));
    return probabilities_from(row_weights_from_svd(rows.kind, svd, options.lambda), rows.mix);
  }
  if (rows.kind == DistributionKind::kApproxLeverage) {
    return probabilities_from(fast_leverage_in(x, options.approximate, stream).scores, rows.mix);
  }
  return column_probabilities(AdjointView(x), std::min(x.rows(), x.cols()), rows, stream);
}

template <typename Real>
SketchSolveResult sketch_solve_in(const Operator<Real>& x, const Vector<Real>& y,
                                  const SketchSolveOptions& options, const RandomStream& stream) {
  require_least_squares(x, y, options.lambda);
  const auto s = draw_sketch<Real>(options.sketch, options.samples, x.rows(), stream);
  return {small_solve<Real>(x.multiply_adjoint_sketch(*s).t(), s->apply_left(y), options.lambda,
                            x.rows()),
          widened(s)};
}

arma::vec row_weights_from_svd(DistributionKind kind, const SvdFactors<double>& svd,
                               double lambda) {
  if (!needs_exact_svd(kind)) throw InvalidArgument("this distribution does not come from an SVD");
  if (kind == DistributionKind::kDeim) return deim_order(determined_triplets(svd).left);
  const arma::vec scores = row_leverage(svd, kind == DistributionKind::kRidgeLeverage ? lambda : 0);
  return kind == DistributionKind::kSqrtLeverage ? arma::sqrt(scores) : scores;
}

SampleSolveResult sample_solve(const Operator<double>& x, const arma::vec& y,
                               const SampleSolveOptions& options, const RandomStream& stream) {
  require_least_squares(x, y, options.lambda);
  return sample_solve(x, y, Sampler(row_probabilities(x, options, stream.child(0))), options,
                      stream);
}

template <typename Real>
SampleSolveResult sample_solve_in(const Operator<Real>& x, const Vector<Real>& y,
                                  const Sampler& sampler, const SampleSolveOptions& options,
                                  const RandomStream& stream) {
  require_positive(options.samples, "the number of samples");
  if (y.n_elem != x.rows() || sampler.weights().n_elem != x.rows() || !(options.lambda >= 0)) {
    throw InvalidArgument("y and the weights need an entry for each of {} rows, and lambda >= 0",
                          x.rows());
  }
  const Sample sample = sample_by(sampler, options.samples, options.distribution, stream.child(1));
  const Vector<Real> scales = converted<Real>(sample.scales);
  Matrix<Real> rows = x.select_rows(sample.indices);
  rows.each_col() %= scales;
  return {small_solve(std::move(rows), y(sample.indices) % scales, options.lambda, x.rows()),
          sample};
}

SKETCHLAB_INSTANTIATE_REAL(row_probabilities_in);
SKETCHLAB_INSTANTIATE_REAL(sketch_solve_in);
SKETCHLAB_INSTANTIATE_REAL(sample_solve_in);

}  // namespace sketchlab
