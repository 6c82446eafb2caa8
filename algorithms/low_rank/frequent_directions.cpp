#include "sketchlab/algorithms/low_rank/frequent_directions.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {

template <typename Scalar>
FrequentDirectionsResult<Scalar> frequent_directions(const Operator<Scalar>& a,
                                                     const FrequentDirectionsOptions& options) {
  const Index l = oversampled_rank(a, options.rank, options.oversampling);
  Matrix<Scalar> directions(a.cols(), 0);
  SvdFactors<Scalar> svd;
  for (Index first = 0, end = 0; first < a.rows(); first = end) {
    end = std::min(a.rows(), first + 2 * l - directions.n_cols);
    const Matrix<Scalar> arrived = adjoint_of(a.select_rows(index_range(first, end)));
    svd = tall_svd<Scalar>(arma::join_rows(directions, arrived), -1, l + 1);
    const double next = svd.values.n_elem > l ? svd.values[l] : 0;
    arma::vec shrunk = svd.values.head(l);
    for (double& value : shrunk) value = std::sqrt(value - next) * std::sqrt(value + next);
    directions = scale_columns<Scalar>(svd.left.head_cols(l), shrunk);
  }
  const Matrix<Scalar> basis = svd.left.head_cols(options.rank);
  return {std::move(directions), basis, a.multiply(basis)};
}

SKETCHLAB_INSTANTIATE(frequent_directions);

}  // namespace sketchlab
