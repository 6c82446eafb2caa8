#include "sketchlab/algorithms/low_rank/generalized_nystrom.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {
namespace {

// Pivots that fade into rounding errors do no harm. One that drops there at once shows a singular
// core, as a discrete sketch can give, and dividing by it would return noise.
template <typename Scalar>
bool is_singular(const Matrix<Scalar>& r, double size) {
  double least = size;
  for (Index j = 0; j < r.n_cols; ++j) {
    const double pivot = std::abs(r(j, j));
    if (pivot <= std::min(by_precision<Scalar>(1e-13, 2e-5) * size,
                          by_precision<Scalar>(1e-6, 1e-2) * least))
      return true;
    least = std::min(least, pivot);
  }
  return false;
}

}  // namespace

template <typename Scalar>
PassSketches<Scalar> draw_sketches(const Operator<Scalar>& a,
                                   const GeneralizedNystromOptions& options,
                                   const RandomStream& stream) {
  const Index l = oversampled_rank(a, options.rank, options.oversampling);
  const Index wanted = options.row_samples > 0 ? options.row_samples : (3 * l + 1) / 2;
  if (wanted < l) throw InvalidArgument("row_samples must be at least l = {}, got {}", l, wanted);
  const Index t = std::min({wanted, a.rows(), a.cols()});
  // The same sketches as those of single_pass_svd.
  return {draw_sketch<Scalar>(options.sketch, l, a.cols(), stream),
          draw_sketch<Scalar>(options.sketch, t, a.rows(), stream.child(~Index{0}))};
}

template <typename Scalar>
GeneralizedNystromResult<Scalar> generalized_nystrom_from(const Operator<Scalar>& a,
                                                          const GeneralizedNystromOptions& options,
                                                          const PassSketches<Scalar>& sketches) {
  auto [range, corange] = a.sketch_both_sides(*sketches.range, *sketches.left);
  const Matrix<Scalar> core = sketches.left->apply_left(range);
  const double size = frobenius_norm(core);
  if (size == 0) return {Matrix<Scalar>(a.rows(), 0), Matrix<Scalar>(a.cols(), 0)};
  if (options.core == NystromCore::kPinv) {
    const SvdFactors<Scalar> whole = thin_svd(core);
    const SvdFactors<Scalar> svd =
        triplets_above(whole, by_precision<Scalar>(1e-15, 5e-7) * whole.values[0]);
    return {product(range, product_with_adjoint(divide_columns(svd.right, svd.values), svd.left)),
            corange};
  }
  const QrFactors<Scalar> qr = householder_qr(core);
  if (is_singular(qr.r, size)) {
    const SvdFactors<Scalar> svd = triplets_above(thin_svd(core), 32 * kEpsilonOf<Scalar> * size);
    return {divide_columns(product(range, svd.right), svd.values), product(corange, svd.left)};
  }
  divide_rows_by_upper(range, 0, range.n_rows, qr.r);
  return {std::move(range), product(corange, qr.q)};
}

template <typename Scalar>
GeneralizedNystromResult<Scalar> generalized_nystrom(const Operator<Scalar>& a,
                                                     const GeneralizedNystromOptions& options,
                                                     const RandomStream& stream) {
  return generalized_nystrom_from(a, options, draw_sketches(a, options, stream));
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(generalized_nystrom);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(generalized_nystrom_from);
template PassSketches<double> draw_sketches(const Operator<double>&,
                                            const GeneralizedNystromOptions&, const RandomStream&);
template PassSketches<float> draw_sketches(const Operator<float>&, const GeneralizedNystromOptions&,
                                           const RandomStream&);
template PassSketches<Complex> draw_sketches(const Operator<Complex>&,
                                             const GeneralizedNystromOptions&, const RandomStream&);

}  // namespace sketchlab
