#include "sketchlab/experiments/tasks/low_rank/scoring.h"

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/experiments/tasks/low_rank/selection.h"

namespace sketchlab::low_rank {

// Most left factors have orthogonal columns already, which is quicker to see than to bring about.
template <typename Scalar>
static Projection<Scalar> as_projection(const Approximation<Scalar>& result) {
  const Matrix<Scalar> gram = gram_of_columns(result.left);
  const arma::vec lengths = arma::sqrt(arma::real(gram.diag()));
  if (!gram.is_empty() && lengths.min() > 1e-100 && lengths.max() < 1e100) {
    Matrix<Scalar> cosines = divide_columns<Scalar>(divide_columns(gram, lengths).t(), lengths);
    cosines.diag().zeros();
    if (arma::abs(cosines).max() <= 16 * kEpsilon) {
      return {scale_columns<Scalar>(result.left, 1 / lengths),
              scale_columns(result.weighted_right(), lengths)};
    }
  }
  QrFactors<Scalar> qr = thin_qr(result.left);
  return {std::move(qr.q), product_with_adjoint(result.weighted_right(), qr.r)};
}

template <typename Scalar>
Scoring<Scalar>::Scoring(const TrialScoring& trial, const Target<Scalar>& matrix,
                         const Approximation<Scalar>& returned)
    : TrialScoring(trial), target(matrix), result(returned) {
  const MatrixShape& shape = target.shape;
  const Index most = largest_rank_of(request.variant, shape);
  const Index width = result.left.n_cols;
  if (result.left.n_rows != shape.rows || result.right.n_rows != shape.cols ||
      result.right.n_cols != width || (!result.weights.empty() && result.weights.n_elem != width)) {
    throw NumericalError("factors of {} x {} and {} x {} do not make a {} x {} matrix",
                         result.left.n_rows, width, result.right.n_cols, result.right.n_rows,
                         shape.rows, shape.cols);
  }
  if (width > most) {
    throw NumericalError("the factors have {} columns; {} are allowed", width, most);
  }
  if (!result.left.is_finite() || !result.right.is_finite() || !result.weights.is_finite()) {
    throw NumericalError("the factors contain NaN or Inf");
  }
  projected = as_projection(result);
}

static double gap_at(const Spectrum& spectrum, Index k) {
  return spectrum.next_value(k - 1) - spectrum.next_value(k);
}

MetricScale angle_scale(const Instance& cell) {
  if (!cell.variant.arguments.has("k")) return {};
  return spectral_rounding(cell).over(gap_at(Spectrum(cell), cell.variant.arguments.count("k")));
}

MetricScale value_error_scale(const Instance& cell) {
  const Spectrum spectrum(cell);
  const Arguments& arguments = cell.variant.arguments;
  const std::size_t k = arguments.has("k") ? arguments.count("k") : spectrum.rank();
  if (spectrum.rank() == 0) return {};
  return {spectrum.rounding() / spectrum.next_value(std::min(k, spectrum.rank()) - 1), 1};
}

template <typename Scalar>
bool Scoring<Scalar>::has_gap() const {
  return k > 0 && k <= target.svd.left.n_cols && gap_at(spectrum, k) > spectrum.rounding();
}

template <typename Scalar>
const Residual<Scalar>& Scoring<Scalar>::residual() {
  return residual_ ? *residual_ : residual_.emplace(target, projected);
}

template <typename Scalar>
Residual<Scalar> Scoring<Scalar>::residual_of(const Projection<Scalar>& other) {
  residual_.reset();
  return {target, other};
}

template <typename Scalar>
const SvdFactors<Scalar>& Scoring<Scalar>::own_svd() {
  return own_svd_ ? *own_svd_ : own_svd_.emplace(thin_svd(thin_qr(projected.coordinates).r));
}

// The squares settle it where no value is small.
template <typename Scalar>
Index Scoring<Scalar>::rank() {
  const double level = target.coarseness * spectrum.rounding();
  const Matrix<Scalar> gram = gram_of_columns(projected.coordinates);
  if (!gram.is_empty() && gram.is_finite()) {
    const arma::vec squares = hermitian_eigenpairs(gram, false).values;
    if (squares.min() > std::max({1e-10 * squares.max(), 2 * level * level, 1e-200}))
      return squares.n_elem;
  }
  return arma::accu(own_svd().values > level);
}

template <typename Scalar>
const std::optional<StructuralBounds>& Scoring<Scalar>::structure() {
  if (structure_) return structure_;
  if (result.sketch) {
    structure_ =
        structural_bounds(target, *result.sketch, k, arguments.has("q") ? arguments.count("q") : 0);
  } else if (const SampledGram<Scalar>* sampled = gram()) {
    structure_ = gram_bounds(target, *sampled, k, stream().child(3));
  }
  return structure_;
}

template <typename Scalar>
const SampledGram<Scalar>* Scoring<Scalar>::gram() {
  const auto* columns = result.extras.template find<ChosenColumns>();
  if (columns == nullptr || columns->scales.empty() || !spectrum.is_whole()) return nullptr;
  return &once([&] { return sampled_gram(target, {columns->indices, columns->scales}); });
}

SKETCHLAB_INSTANTIATE_CLASS(Scoring);

// LAPACK's SVD drops entries of its bidiagonal below 50 eps, whatever the size. With two SVDs in a
// method, that is more than the rounding level of a very small matrix.
static double small_svd_factor(const MatrixShape& shape) {
  return std::max(1.0, 100 * kEpsilon / rounding_level(shape.rows, shape.cols));
}

MetricScale spectral_scale(const Instance& cell) {
  return {small_svd_factor(cell.shape) * Spectrum(cell).rounding(), Spectrum(cell).norm()};
}

MetricScale frobenius_scale(const Instance& cell) {
  return {small_svd_factor(cell.shape) * Spectrum(cell).frobenius_rounding(),
          Spectrum(cell).frobenius_norm()};
}

MetricScale spectral_rounding(const Instance& cell) { return {Spectrum(cell).rounding()}; }
MetricScale frobenius_rounding(const Instance& cell) {
  return {Spectrum(cell).frobenius_rounding()};
}

MetricScale rank_scale(const Instance& cell) {
  return {.greatest = static_cast<double>(largest_rank_of(cell.variant, cell.shape))};
}

}  // namespace sketchlab::low_rank
