#include "sketchlab/algorithms/low_rank/id_svd.h"

#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"

namespace sketchlab {

template <typename Scalar>
IdSvdResult<Scalar> id_svd(const Operator<Scalar>& a, const IdSvdOptions& options,
                           const RandomStream& stream) {
  const Matrix<Scalar> q = range_basis(sample_range(a, options.range, stream).samples);
  Skeleton<Scalar> rows = column_skeleton<Scalar>(q.t(), q.n_cols, options.pivoting);
  const QrFactors<Scalar> x = thin_qr<Scalar>(rows.coefficients.t());
  const Matrix<Scalar> coordinates = product(x.r, a.select_rows(rows.indices)).t();
  return {factored_svd(x.q, coordinates, options.range.rank), std::move(rows)};
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(id_svd);

}  // namespace sketchlab
