#include "sketchlab/algorithms/low_rank/block_krylov.h"

#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {

template <typename Scalar>
Projection<Scalar> krylov_projection(const Operator<Scalar>& a, Matrix<Scalar> y, Index steps) {
  Projection<Scalar> projection = empty_projection(a);
  Matrix<Scalar> right_basis(a.cols(), 0);
  for (Index step = 0;; ++step) {
    const Matrix<Scalar> left = new_directions(projection.basis, y);
    extend_projection(projection, a, left);
    if (step == steps || left.is_empty()) return projection;
    const Matrix<Scalar> right =
        new_directions<Scalar>(right_basis, projection.coordinates.tail_cols(left.n_cols));
    right_basis = arma::join_rows(right_basis, right);
    y = a.multiply(right);
  }
}

template <typename Scalar>
BlockKrylovResult<Scalar> block_krylov(const Operator<Scalar>& a, const BlockKrylovOptions& options,
                                       const RandomStream& stream) {
  const Index width = oversampled_rank(a, options.rank, options.oversampling);
  const auto sketch = draw_sketch<Scalar>(options.sketch, width, a.cols(), stream);
  Projection<Scalar> uncut = krylov_projection(a, a.multiply_sketch(*sketch), options.power_steps);
  return {{factored_svd(uncut.basis, uncut.coordinates, options.rank), sketch}, std::move(uncut)};
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(krylov_projection);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(block_krylov);

}  // namespace sketchlab
