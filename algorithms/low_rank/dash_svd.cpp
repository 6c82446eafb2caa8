#include "sketchlab/algorithms/low_rank/dash_svd.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {

template <typename Scalar>
DashSvdResult<Scalar> dash_svd(const Operator<Scalar>& a, const DashSvdOptions& options,
                               const RandomStream& stream) {
  const Index l = oversampled_rank(a, options.rank, options.oversampling);
  const auto sketch = draw_sketch<Scalar>(options.sketch, l, a.cols(), stream);
  Matrix<Scalar> q = range_basis(a.multiply_sketch(*sketch));
  Matrix<Scalar> coordinates = a.multiply_adjoint(q);
  const double scale = unit_scale_of(coordinates);  // the shift is that of scale A
  double shift = 0;
  for (Index step = 0; step < options.power_steps && !q.is_empty(); ++step) {
    // The Q of a QR spans the left singular vectors, and keeps the digits of small columns.
    QrFactors<Scalar> qr = thin_qr<Scalar>(a.multiply(coordinates * scale) * scale - q * shift);
    const arma::vec values = singular_values(qr.r);
    // A value at the rounding level of the squares must not raise the shift.
    const double least = values.back() - 16 * kEpsilonOf<Scalar> * values.front();
    if (values.n_elem == l) shift = std::max(shift, (shift + least) / 2);
    q = std::move(qr.q);
    coordinates = a.multiply_adjoint(q);
  }
  return {{factored_svd(q, coordinates, options.rank), sketch}, std::sqrt(shift) / scale};
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(dash_svd);

}  // namespace sketchlab
