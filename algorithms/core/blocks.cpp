#include "sketchlab/algorithms/core/blocks.h"

#include "sketchlab/algorithms/simd/simd.h"

namespace sketchlab {

template <typename Scalar>
Matrix<Scalar> unfilled_matrix(Index rows, Index cols) {
  Matrix<Scalar> block(rows, cols, arma::fill::none);
  simd::prefer_huge_pages(block.memptr(), block.n_elem * sizeof(Scalar));
  return block;
}

template <typename Scalar>
Matrix<Scalar> transpose_of(const Matrix<Scalar>& x) {
  if constexpr (!kIsComplex<Scalar>) {
    if (!x.is_vec()) {
      Matrix<Scalar> turned = unfilled_matrix<Scalar>(x.n_cols, x.n_rows);
      simd::transpose(simd::Transposition<Scalar>{x.memptr(), x.n_rows, x.n_cols, turned.memptr()});
      return turned;
    }
  }
  return x.st();
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(unfilled_matrix);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(transpose_of);

}  // namespace sketchlab
