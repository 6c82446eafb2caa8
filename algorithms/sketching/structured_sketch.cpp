#include "sketchlab/algorithms/sketching/structured_sketch.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {
namespace {

constexpr Index kVectorsTogether = 16;

void require_dimension(Index given, Index needed, const char* what) {
  if (given == needed) return;
  throw InvalidArgument("the sketch needs {} {}, got {}", needed, what, given);
}

// The processor does not foresee short reads that lie a column apart.
template <typename Scalar>
Matrix<Scalar> block_of_rows(const Matrix<Scalar>& a, Index begin, Index end) {
  constexpr Index kColumnsAhead = 8;
  Matrix<Scalar> block = unfilled_matrix<Scalar>(end - begin, a.n_cols);
  for (Index j = 0; j < a.n_cols; ++j) {
    const Scalar* ahead = a.colptr(std::min(j + kColumnsAhead, a.n_cols - 1));
    for (Index i = begin; i < end; i += 64 / sizeof(Scalar)) __builtin_prefetch(ahead + i);
    __builtin_prefetch(ahead + end - 1);
    std::copy(a.colptr(j) + begin, a.colptr(j) + end, block.colptr(j));
  }
  return block;
}

}  // namespace

template <typename Scalar>
Matrix<Scalar> StructuredSketch<Scalar>::apply_left(const Matrix<Scalar>& x) const {
  require_dimension(x.n_rows, this->dimension(), "rows");
  return sketch_columns(x);
}

template <typename Scalar>
Matrix<Scalar> StructuredSketch<Scalar>::sketch_columns(const Matrix<Scalar>& x) const {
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
    result.rows(begin, end - 1) = sketch_rows(block_of_rows(a, begin, end));
  });
  return result;
}

arma::vec sign_weights(bool random, Index samples, Index dimension, const RandomStream& stream) {
  arma::vec weights(dimension, arma::fill::ones);
  if (random) stream.fill_signs({weights.memptr(), dimension});
  weights *= 1 / std::sqrt(static_cast<double>(samples));
  return weights;
}

SKETCHLAB_INSTANTIATE_CLASS_WITH_FLOAT(StructuredSketch);

}  // namespace sketchlab
