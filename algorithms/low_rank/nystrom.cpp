#include "sketchlab/algorithms/low_rank/nystrom.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {
namespace {

// From Y = A Omega and the core Omega^* Y, for an orthonormal Omega.
template <typename Scalar>
SvdFactors<Scalar> nystrom_eigenpairs(const Matrix<Scalar>& y, const Matrix<Scalar>& core) {
  const double scale = unit_scale_of(y);
  const double norm = scale * frobenius_norm(y);
  const Eigenpairs<Scalar> pairs = hermitian_eigenpairs<Scalar>(core * scale);
  if (arma::any(pairs.values < -by_precision<Scalar>(1e-6, 3e-2) * norm)) {
    throw InvalidArgument("the matrix is not psd: x* A x is {} for a unit vector x",
                          pairs.values[0] / scale);
  }
  const Indices kept = arma::find(pairs.values > 4 * kEpsilonOf<Scalar> * norm);
  SvdFactors<Scalar> result = gram_eigenpairs(divide_columns(
      product<Scalar>(y * scale, pairs.vectors.cols(kept)), arma::sqrt(pairs.values(kept))));
  result.values /= scale;
  return result;
}

template <typename Scalar>
struct MappedBasis {
  Matrix<Scalar> basis;  // orthonormal
  Matrix<Scalar> image;  // A times that
};

// With Omega = U S V^*, A U is A Omega V S^-1, so A still meets a sketch in its fast form.
template <typename Scalar>
MappedBasis<Scalar> made_orthonormal(const Matrix<Scalar>& omega, const Matrix<Scalar>& image) {
  const SvdFactors<Scalar> whole = thin_svd(omega);
  const SvdFactors<Scalar> svd = triplets_above(whole, kUnseen<Scalar> * whole.values[0]);
  return {svd.left, divide_columns(product(image, svd.right), svd.values)};
}

template <typename Scalar>
SvdFactors<Scalar> nystrom_on(const MappedBasis<Scalar>& space) {
  return nystrom_eigenpairs(space.image, adjoint_product(space.basis, space.image));
}

}  // namespace

template <typename Scalar>
SvdFactors<Scalar> nystrom_from_image(const Matrix<Scalar>& omega, const Matrix<Scalar>& image) {
  return nystrom_on(made_orthonormal(omega, image));
}

template <typename Scalar>
SvdFactors<Scalar> gram_eigenpairs(const Matrix<Scalar>& factor) {
  const SvdFactors<Scalar> svd = compact_svd(factor);
  return {svd.left, arma::square(svd.values), svd.left};
}

template <typename Scalar>
NystromResult<Scalar> nystrom(const Operator<Scalar>& a, const NystromOptions& options,
                              const RandomStream& stream) {
  require_square(a);
  const Index width = oversampled_rank(a, options.rank, options.oversampling);
  const auto sketch = draw_sketch<Scalar>(options.sketch, width, a.cols(), stream);
  MappedBasis<Scalar> space = made_orthonormal(sketch->test_matrix(), a.multiply_sketch(*sketch));
  Matrix<Scalar> y = space.image;
  for (Index step = 0; step < options.power_steps && !y.is_empty(); ++step) {
    const Matrix<Scalar> block = options.krylov ? new_directions(space.basis, y) : range_basis(y);
    y = a.multiply(block);
    if (options.krylov) {
      space = {arma::join_rows(space.basis, block), arma::join_rows(space.image, y)};
    } else {
      space = {block, y};
    }
  }
  return {nystrom_on(space), {}, sketch};
}

template <typename Scalar>
NystromResult<Scalar> column_nystrom(const Operator<Scalar>& a, const ColumnNystromOptions& options,
                                     const RandomStream& stream) {
  require_square(a);
  const Indices indices =
      sample_columns(a, options.rank, options.samples, options.distribution, stream).indices;
  const Matrix<Scalar> y = a.select_columns(indices);
  return {nystrom_eigenpairs<Scalar>(y, y.rows(indices)), indices};
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(gram_eigenpairs);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(nystrom_from_image);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(nystrom);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(column_nystrom);

}  // namespace sketchlab
