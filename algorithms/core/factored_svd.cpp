#include "sketchlab/algorithms/core/orthogonalize.h"

#include "sketchlab/algorithms/core/lapack.h"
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
SvdFactors<Scalar> factored_svd(const Matrix<Scalar>& basis, const Matrix<Scalar>& coordinates,
                                Index k) {
  SvdFactors<Scalar> tall = tall_svd(coordinates, -1, k);
  SvdFactors<Scalar> svd{product(basis, tall.right), tall.values, std::move(tall.left)};
  svd.values.resize(k);
  complete_basis(svd.left, k);
  complete_basis(svd.right, k);
  return svd;
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(factored_svd);

}  // namespace sketchlab
