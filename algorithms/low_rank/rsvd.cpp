#include "sketchlab/algorithms/low_rank/rsvd.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"

namespace sketchlab {
namespace {

// Householder QR keeps the orthonormal columns and turns appended zero columns into further ones.
template <typename Scalar>
void complete_basis(Matrix<Scalar>& basis, Index columns) {
  if (basis.n_cols == columns) return;
  basis.resize(basis.n_rows, columns);
  basis = householder_qr(basis).q;
}

}  // namespace

template <typename Scalar>
RsvdResult<Scalar> rsvd(const Operator<Scalar>& a, const RsvdOptions& options,
                        const RandomStream& stream) {
  const RangeFinderResult<Scalar> range = range_finder(a, options, stream);
  const QrFactors<Scalar> qr = thin_qr(range.coordinates);
  const SvdFactors<Scalar> small = thin_svd(qr.r);
  const Index found = std::min(options.rank, small.values.n_elem);

  RsvdResult<Scalar> result;
  result.sketch = range.sketch;
  result.left = product<Scalar>(range.basis, small.right.head_cols(found));
  result.right = product<Scalar>(qr.q, small.left.head_cols(found));
  result.values = small.values;
  result.values.resize(options.rank);
  complete_basis(result.left, options.rank);
  complete_basis(result.right, options.rank);
  return result;
}

template RsvdResult<double> rsvd(const Operator<double>&, const RsvdOptions&, const RandomStream&);
template RsvdResult<Complex> rsvd(const Operator<Complex>&, const RsvdOptions&,
                                  const RandomStream&);

}  // namespace sketchlab
