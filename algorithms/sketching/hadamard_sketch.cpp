#include "sketchlab/algorithms/sketching/sketches.h"

#include <bit>

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/simd/simd.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {
namespace {

arma::sp_mat hadamard_sampler(const SketchOptions& options, Index samples, Index padded,
                              const RandomStream& stream) {
  if (options.kind != SketchKind::kFjlt) {
    return selection_matrix(uniform_indices(samples, padded, options.replacement, stream), padded,
                            1);
  }
  if (!(options.density >= 0 && options.density <= 1)) {
    throw InvalidArgument("the density must be from 0 to 1, got {}", options.density);
  }
  const auto n = static_cast<double>(padded);
  const double density = fjlt_density(options, padded);
  return bernoulli_sign_matrix(padded, samples, density, 1 / std::sqrt(density * n), stream);
}

}  // namespace

template <typename Scalar>
HadamardSketch<Scalar>::HadamardSketch(const SketchOptions& options, Index samples, Index dimension,
                                       const RandomStream& stream)
    : StructuredSketch<Scalar>(samples, dimension),
      weights_(converted<RealOf<Scalar>>(
          sign_weights(options.signs, samples, dimension, stream.child(1)))),
      sampler_(hadamard_sampler(options, samples, std::bit_ceil(dimension), stream.child(0))) {}

template <typename Scalar>
Matrix<Scalar> HadamardSketch<Scalar>::test_matrix() const {
  const arma::sp_mat& p = *sampler_.sparse_test_matrix();
  Matrix<Scalar> omega(this->dimension(), this->samples(), arma::fill::none);
  parallel_for(omega.n_cols, [&](Index j) {
    arma::vec column(p.n_rows, arma::fill::zeros);
    for (Index e = p.col_ptrs[j]; e < p.col_ptrs[j + 1]; ++e)
      column[p.row_indices[e]] = p.values[e];
    simd::walsh_hadamard(column.memptr(), column.n_elem, 1);
    for (Index i = 0; i < omega.n_rows; ++i) omega.at(i, j) = weights_[i] * column[i];
  });
  return omega;
}

template <typename Scalar>
Matrix<Scalar> HadamardSketch<Scalar>::sketch_rows(Matrix<Scalar> block) const {
  for (Index j = 0; j < block.n_cols; ++j) {
    for (Index i = 0; i < block.n_rows; ++i) block.at(i, j) *= weights_[j];
  }
  block.resize(block.n_rows, sampler_.dimension());
  simd::walsh_hadamard(reinterpret_cast<RealOf<Scalar>*>(block.memptr()), block.n_cols,
                       block.n_rows * (kIsComplex<Scalar> ? 2 : 1));
  return sampler_.sketch_rows(std::move(block));
}

// A real column is transformed where it fills the vector lanes by itself.
template <typename Scalar>
Matrix<Scalar> HadamardSketch<Scalar>::sketch_columns(const Matrix<Scalar>& x) const {
  if constexpr (kIsComplex<Scalar>) {
    return StructuredSketch<Scalar>::sketch_columns(x);
  } else {
    const arma::sp_mat& p = *sampler_.sparse_test_matrix();
    Matrix<Scalar> y = unfilled_matrix<Scalar>(this->samples(), x.n_cols);
    parallel_pieces(x.n_cols, 16, [&](Index begin, Index end) {
      arma::Col<Scalar> spread(p.n_rows, arma::fill::none);
      for (Index j = begin; j < end; ++j) {
        simd::weighted_walsh_hadamard(simd::WeightedHadamard<Scalar>{
            {x.colptr(j), x.n_rows}, weights_.memptr(), spread.memptr(), p.n_rows});
        for (Index i = 0; i < y.n_rows; ++i) {
          Scalar sum = 0;
          for (Index e = p.col_ptrs[i]; e < p.col_ptrs[i + 1]; ++e)
            sum += static_cast<Scalar>(p.values[e]) * spread[p.row_indices[e]];
          y.at(i, j) = sum;
        }
      }
    });
    return y;
  }
}

SKETCHLAB_INSTANTIATE_CLASS_WITH_FLOAT(HadamardSketch);

}  // namespace sketchlab
