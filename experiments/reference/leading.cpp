#include "sketchlab/experiments/reference/leading.h"

#include "sketchlab/algorithms/core/adjoint_view.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/operators/implicit_operator.h"
#include "sketchlab/algorithms/sampling/residual_lengths.h"
#include "sketchlab/experiments/reference/block_lanczos.h"

namespace sketchlab {
namespace {

// A trial's spectral error is found faster if the last known value lies below it.
constexpr Index kSpareValues = 5;

// About as many vectors as a product takes before its arithmetic costs more than its reading.
Index block_size(const MatrixShape& shape) {
  if (shape.storage == Storage::kOnDemand) return 32;
  return shape.storage == Storage::kDense ? 16 : 8;
}

// The leading eigenpairs of scale A if that is psd, and otherwise of its Gram operator.
template <typename Scalar>
Eigenpairs<Scalar> leading_pairs(const Operator<Scalar>& tall, double scale, bool is_psd,
                                 const ReferenceNeeds& needs, LanczosGoal goal) {
  const auto times = [&](const Matrix<Scalar>& x) -> Matrix<Scalar> {
    return is_psd ? tall.multiply_adjoint(x * scale) : tall.multiply_gram(x * scale) * scale;
  };
  const ImplicitOperator<Scalar> psd(tall.cols(), tall.cols(), times, times);
  const Index wanted = std::min(needs.values + kSpareValues, tall.cols());
  const double rounding = rounding_level(tall.rows(), tall.cols()) / 8;
  Eigenpairs<Scalar> found{{}, Matrix<Scalar>(tall.cols(), 0)};
  goal.range = is_psd ? 0 : std::pow(least_by_squares(tall), 2);
  goal.tolerance = [&](Index j, const arma::vec& values) {
    const double first = found.values.is_empty() ? values[0] : found.values[0];
    // What a vector lacks would pass for a singular value in a later run.
    const bool is_last_run =
        goal.count <= values.n_elem && values[goal.count - 1] >= goal.range * values[0];
    const bool for_value = is_last_run && found.values.n_elem + j >= needs.vectors;
    return rounding * (is_psd ? first : std::sqrt(first * values[j])) +
           (for_value ? 1e-8 * values[j] : 0);
  };
  while (found.values.n_elem < wanted) {
    goal.count = wanted - found.values.n_elem;
    const Eigenpairs<Scalar> more = block_lanczos(
        psd, found.vectors, goal, RandomStream(0, Purpose::kScoring).child(found.values.n_elem));
    found = {arma::join_cols(found.values, more.values),
             arma::join_rows(found.vectors, more.vectors)};
  }
  return found;
}

}  // namespace

template <typename Scalar>
Reference<Scalar> leading_reference(const Operator<Scalar>& a, const MatrixShape& shape,
                                    const ReferenceNeeds& needs, Index most_products) {
  const AdjointView<Scalar> adjoint(a);
  const bool is_wide = a.rows() < a.cols();
  const Operator<Scalar>& tall = is_wide ? adjoint : a;
  const arma::vec lengths = a.column_norms();
  const double norm = frobenius_norm<double>(lengths);
  require_finite_norm(norm);
  const double scale = reciprocal_scale(norm);
  const bool is_psd = shape.is_exactly_psd();
  const Eigenpairs<Scalar> pairs = leading_pairs(
      tall, scale, is_psd, needs, {.block = block_size(shape), .most_products = most_products});

  // The difference of the squares loses at most six digits; past that, the rest is measured.
  constexpr double kLeastRest = 1e-6;
  const auto share_left = [&](const arma::vec& values) {
    const double captured = norm > 0 ? frobenius_norm<double>(values) / norm : 0;
    return (1 - captured) * (1 + captured);
  };
  Reference<Scalar> found;
  SvdFactors<Scalar>& svd = found.svd;
  const Indices order = arma::stable_sort_index(pairs.values, "descend");
  const Matrix<Scalar> vectors = pairs.vectors.cols(order);
  const arma::vec roots = arma::sqrt(pairs.values(order)) / scale;
  if (is_psd) {
    svd = {vectors, pairs.values(order) / scale, vectors};
  } else if (!is_wide && roots.back() > least_by_squares(a) * roots[0] &&
             share_left(roots) >= kLeastRest) {
    // The squares have hidden nothing, so the long side needs no factorization.
    svd = {divide_columns(a.multiply(vectors.head_cols(needs.vectors)), roots), roots, vectors};
  } else {
    svd = factored_svd(vectors, tall.multiply(vectors), roots.n_elem);
    if (!is_wide) svd.left.swap(svd.right);
  }
  found.rest = share_left(svd.values) >= kLeastRest
                   ? norm * std::sqrt(share_left(svd.values))
                   : frobenius_norm<double>(
                         residual_lengths(a, svd.left, a.multiply_adjoint(svd.left), lengths));
  svd.left.resize(a.rows(), needs.vectors);
  return found;
}

SKETCHLAB_INSTANTIATE(leading_reference);

}  // namespace sketchlab
