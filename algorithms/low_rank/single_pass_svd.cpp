#include "sketchlab/algorithms/low_rank/single_pass_svd.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {
namespace {

// The T that minimises ||T M - F||_F^2 + ||N T - G||_F^2. In the singular vectors of N on the left
// and of M on the right, each of its entries is a least-squares problem of its own.
template <typename Scalar>
Matrix<Scalar> fit_core(const Matrix<Scalar>& m, const Matrix<Scalar>& f, const Matrix<Scalar>& n,
                        const Matrix<Scalar>& g) {
  const SvdFactors<Scalar> of_m = thin_svd(m);
  const SvdFactors<Scalar> of_n = thin_svd(n);
  const Matrix<Scalar> f_turned = adjoint_product(of_n.right, product(f, of_m.right));
  const Matrix<Scalar> g_turned = adjoint_product(of_n.left, product(g, of_m.left));
  Matrix<Scalar> core(arma::size(f_turned), arma::fill::zeros);
  for (Index j = 0; j < core.n_cols; ++j) {
    for (Index i = 0; i < core.n_rows; ++i) {
      const double length = std::hypot(of_m.values[j], of_n.values[i]);
      if (length <= kUnseen<Scalar>) continue;
      core(i, j) =
          (of_m.values[j] * f_turned(i, j) + of_n.values[i] * g_turned(i, j)) / (length * length);
    }
  }
  return product_with_adjoint(product(of_n.right, core), of_m.left);
}

Index rows_of_psi(const SinglePassOptions& options, Index width) {
  if (options.core != SinglePassCore::kOversampled) return width;
  if (options.row_samples == 0) return 2 * width + 1;
  if (options.row_samples >= width) return options.row_samples;
  throw InvalidArgument("row_samples must be at least l = {}, got {}", width, options.row_samples);
}

}  // namespace

template <typename Scalar>
PassSketches<Scalar> draw_sketches(const Operator<Scalar>& a, const SinglePassOptions& options,
                                   const RandomStream& stream) {
  const Index width = oversampled_rank(a, options.rank, options.oversampling);
  const Index height = std::min(rows_of_psi(options, width), a.rows());
  // Omega is the range finder's, so the two methods are paired. No sketch has this many children.
  return {draw_sketch<Scalar>(options.sketch, width, a.cols(), stream),
          draw_sketch<Scalar>(options.sketch, height, a.rows(), stream.child(~Index{0}))};
}

template <typename Scalar>
SvdFactors<Scalar> single_pass_svd_from(const Operator<Scalar>& a, const SinglePassOptions& options,
                                        const PassSketches<Scalar>& sketches) {
  const auto& omega = sketches.range;
  const auto& psi = sketches.left;
  const TwoSketches<Scalar> seen = a.sketch_both_sides(*omega, *psi);

  const auto basis_of = [&](const Matrix<Scalar>& y) {
    if (options.core != SinglePassCore::kFitLeading) return range_basis(y);
    return leading_triplets(compact_svd(y), options.rank).left;
  };
  const Matrix<Scalar> q = basis_of(seen.range);
  if (q.is_empty()) return factored_svd(q, Matrix<Scalar>(a.cols(), 0), 0);
  const Matrix<Scalar> psi_q = psi->apply_left(q);
  Matrix<Scalar> coordinates(a.cols(), q.n_cols, arma::fill::zeros);
  if (options.core == SinglePassCore::kOversampled) {
    const SvdFactors<Scalar> svd = triplets_above(thin_svd(psi_q), kUnseen<Scalar>);
    coordinates = product_with_adjoint(divide_columns(product(seen.corange, svd.left), svd.values),
                                       svd.right);
  } else if (const Matrix<Scalar> w = basis_of(seen.corange); !w.is_empty()) {
    coordinates =
        product_with_adjoint(w, fit_core(omega->apply_right(w.t()), adjoint_product(q, seen.range),
                                         psi_q, adjoint_product(seen.corange, w)));
  }
  return factored_svd(q, coordinates, q.n_cols);
}

template <typename Scalar>
SvdFactors<Scalar> single_pass_svd(const Operator<Scalar>& a, const SinglePassOptions& options,
                                   const RandomStream& stream) {
  return single_pass_svd_from(a, options, draw_sketches(a, options, stream));
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(single_pass_svd);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(single_pass_svd_from);
template PassSketches<double> draw_sketches(const Operator<double>&, const SinglePassOptions&,
                                            const RandomStream&);
template PassSketches<float> draw_sketches(const Operator<float>&, const SinglePassOptions&,
                                           const RandomStream&);
template PassSketches<Complex> draw_sketches(const Operator<Complex>&, const SinglePassOptions&,
                                             const RandomStream&);

}  // namespace sketchlab
