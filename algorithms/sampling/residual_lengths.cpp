#include "sketchlab/algorithms/sampling/residual_lengths.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/product.h"

namespace sketchlab {

template <typename Scalar>
arma::vec residual_lengths(const Operator<Scalar>& a, const Matrix<Scalar>& basis,
                           const Matrix<Scalar>& coordinates, const arma::vec& norms) {
  constexpr Index kBlock = 64;
  const Matrix<Scalar> captured = coordinates.t();
  arma::vec lengths(a.cols(), arma::fill::zeros);
  std::vector<Index> cancelled;
  for (Index j = 0; j < a.cols(); ++j) {
    if (norms[j] == 0) continue;
    const double cosine = euclidean_norm(captured.colptr(j), captured.n_rows) / norms[j];
    const double share_left = (1 - cosine) * (1 + cosine);
    if (share_left < kLeastShareLeft<Scalar>) {
      cancelled.push_back(j);
    } else {
      lengths[j] = norms[j] * std::sqrt(share_left);
    }
  }
  for (Index first = 0; first < cancelled.size(); first += kBlock) {
    const Indices part(&cancelled[first], std::min<Index>(kBlock, cancelled.size() - first));
    const Matrix<Scalar> block = project_out(basis, a.select_columns(part));
    for (Index j = 0; j < part.n_elem; ++j) {
      lengths[part[j]] = euclidean_norm(block.colptr(j), block.n_rows);
    }
  }
  return lengths;
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(residual_lengths);

}  // namespace sketchlab
