#include "sketchlab/algorithms/low_rank/three_sketch_svd.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/target_rank.h"
#include "sketchlab/algorithms/sketching/sketches.h"

namespace sketchlab {
namespace {

// (S Q)^+ B
template <typename Scalar>
Matrix<Scalar> undo_sketch(const Sketch<Scalar>& s, const Matrix<Scalar>& q,
                           const Matrix<Scalar>& b) {
  const SvdFactors<Scalar> svd = triplets_above(thin_svd(s.apply_left(q)), kUnseen<Scalar>);
  return product(divide_columns(svd.right, svd.values), adjoint_product(svd.left, b));
}

}  // namespace

template <typename Scalar>
PassSketches<Scalar> draw_sketches(const Operator<Scalar>& a, const ThreeSketchOptions& options,
                                   const RandomStream& stream) {
  const Index l = oversampled_rank(a, options.rank, options.oversampling);
  const Index t = options.core_samples > 0 ? options.core_samples : 2 * l + 1;
  if (t < l) throw InvalidArgument("core_samples must be at least l = {}, got {}", l, t);
  // Omega is the range finder's, so the two methods are paired.
  const auto other = [&](Index samples, Index dimension, Index which) {
    return draw_sketch<Scalar>(options.sketch, std::min(samples, dimension), dimension,
                               stream.child(~which));
  };
  return {.range = draw_sketch<Scalar>(options.sketch, l, a.cols(), stream),
          .left = other(t, a.rows(), 1),
          .corange = other(l, a.rows(), 0),
          .right = other(t, a.cols(), 2)};
}

template <typename Scalar>
SvdFactors<Scalar> three_sketch_svd_from(const Operator<Scalar>& a,
                                         const PassSketches<Scalar>& sketches) {
  const auto& [omega, phi, upsilon, psi] = sketches;
  const Index l = omega->samples();
  // DenseSketch divides by this again.
  const double root = std::sqrt(static_cast<double>(l + psi->samples()));
  const DenseSketch<Scalar> both(root * arma::join_rows(omega->test_matrix(), psi->test_matrix()));
  const TwoSketches<Scalar> seen = a.sketch_both_sides(both, *upsilon);

  const Matrix<Scalar> q = range_basis<Scalar>(seen.range.head_cols(l));
  const Matrix<Scalar> p = range_basis(seen.corange);
  if (q.is_empty() || p.is_empty())
    return {Matrix<Scalar>(a.rows(), 0), {}, Matrix<Scalar>(a.cols(), 0)};
  const Matrix<Scalar> core = phi->apply_left(seen.range.tail_cols(psi->samples()));
  const SvdFactors<Scalar> small =
      thin_svd(undo_sketch<Scalar>(*psi, p, undo_sketch(*phi, q, core).t()));
  return {product(q, small.right), small.values, product(p, small.left)};
}

template <typename Scalar>
SvdFactors<Scalar> three_sketch_svd(const Operator<Scalar>& a, const ThreeSketchOptions& options,
                                    const RandomStream& stream) {
  return three_sketch_svd_from(a, draw_sketches(a, options, stream));
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(three_sketch_svd);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(three_sketch_svd_from);
template PassSketches<double> draw_sketches(const Operator<double>&, const ThreeSketchOptions&,
                                            const RandomStream&);
template PassSketches<float> draw_sketches(const Operator<float>&, const ThreeSketchOptions&,
                                           const RandomStream&);
template PassSketches<Complex> draw_sketches(const Operator<Complex>&, const ThreeSketchOptions&,
                                             const RandomStream&);

}  // namespace sketchlab
