#include "sketchlab/algorithms/sketching/structured_sketch.h"

#include <fmt/core.h>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/parallel.h"

namespace sketchlab {
namespace {

constexpr Index kVectorsTogether = 16;

void require_dimension(Index given, Index needed, const char* what) {
  if (given == needed) return;
  throw InvalidArgument(fmt::format("the sketch needs {} {}, got {}", needed, what, given));
}

}  // namespace

template <typename Scalar>
Matrix<Scalar> StructuredSketch<Scalar>::apply_left(const Matrix<Scalar>& x) const {
  require_dimension(x.n_rows, this->dimension(), "rows");
  Matrix<Scalar> result(this->samples(), x.n_cols, arma::fill::none);
  parallel_pieces(x.n_cols, kVectorsTogether, [&](Index begin, Index end) {
    result.cols(begin, end - 1) = sketch_rows(x.cols(begin, end - 1).t()).t();
  });
  return result;
}

template <typename Scalar>
Matrix<Scalar> StructuredSketch<Scalar>::apply_right(const Matrix<Scalar>& a) const {
  require_dimension(a.n_cols, this->dimension(), "columns");
  Matrix<Scalar> result(a.n_rows, this->samples(), arma::fill::none);
  parallel_pieces(a.n_rows, kVectorsTogether, [&](Index begin, Index end) {
    result.rows(begin, end - 1) = sketch_rows(a.rows(begin, end - 1));
  });
  return result;
}

arma::vec sign_weights(bool random, Index samples, Index dimension, const RandomStream& stream) {
  arma::vec weights(dimension, arma::fill::ones);
  if (random) stream.fill_signs({weights.memptr(), dimension});
  weights *= 1 / std::sqrt(static_cast<double>(samples));
  return weights;
}

template class StructuredSketch<double>;
template class StructuredSketch<Complex>;

}  // namespace sketchlab
