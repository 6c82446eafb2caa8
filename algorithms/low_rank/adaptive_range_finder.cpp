#include "sketchlab/algorithms/low_rank/adaptive_range_finder.h"

#include <deque>

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {
namespace {

template <typename Scalar>
struct Probe {
  Matrix<Scalar> residual;  // (I - Q Q^*) A w
  double noise = 0;         // its rounding error

  [[nodiscard]] double length() const {
    const double norm = frobenius_norm(residual);
    return norm > noise ? norm : 0;
  }
};

// Scaled so that E[w w^*] = I for each.
template <typename Scalar>
void add_probes(std::deque<Probe<Scalar>>& probes, const Operator<Scalar>& a,
                const Matrix<Scalar>& basis, const Sketch<Scalar>& sketch) {
  const Matrix<Scalar> images =
      a.multiply_sketch(sketch) * std::sqrt(static_cast<double>(sketch.samples()));
  const Matrix<Scalar> residuals = project_out(basis, images);
  for (Index j = 0; j < images.n_cols; ++j) {
    probes.push_back(
        {residuals.col(j), 4 * kEpsilonOf<Scalar> * euclidean_norm(images.colptr(j), a.rows())});
  }
}

}  // namespace

template <typename Scalar>
AdaptiveResult<Scalar> adaptive_range_finder(const Operator<Scalar>& a,
                                             const AdaptiveRangeFinderOptions& options,
                                             const RandomStream& stream) {
  require_positive(options.tolerance, "the tolerance");
  require_positive(options.probes, "the number of probes");
  Matrix<Scalar> basis(a.rows(), 0);
  std::deque<Probe<Scalar>> probes;
  for (Index batch = 0; basis.n_cols < rank_limit(a, options.max_rank); probes.pop_front()) {
    while (probes.size() < options.probes) {
      add_probes(probes, a, basis,
                 *draw_sketch<Scalar>(options.sketch, std::min(options.probes, a.cols()), a.cols(),
                                      stream.child(batch++)));
    }
    double longest = 0;
    for (Index i = 0; i < options.probes; ++i) longest = std::max(longest, probes[i].length());
    if (kProbeFactor * longest <= options.tolerance) break;
    if (probes.front().length() <= kNegligibleShare<Scalar> * longest) continue;
    const Matrix<Scalar> direction = new_directions(basis, probes.front().residual);
    basis = arma::join_rows(basis, direction);
    for (Probe<Scalar>& probe : probes) probe.residual = project_out(direction, probe.residual);
  }
  const bool capped = basis.n_cols >= rank_limit(a, options.max_rank);
  return {{basis, a.multiply_adjoint(basis)}, !capped || basis.n_cols == rank_limit(a, 0)};
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(adaptive_range_finder);

}  // namespace sketchlab
