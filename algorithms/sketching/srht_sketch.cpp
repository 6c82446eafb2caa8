#include "sketchlab/algorithms/sketching/srht_sketch.h"

#include <fmt/core.h>

#include <bit>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/kernels/walsh_hadamard.h"

namespace sketchlab {

template <typename Scalar>
SrhtSketch<Scalar>::SrhtSketch(const SketchOptions& options, Index samples, Index dimension,
                               const RandomStream& stream)
    : Sketch<Scalar>(samples, dimension),
      padded_(std::bit_ceil(dimension)),
      weights_(dimension, arma::fill::ones),
      kept_(uniform_indices(samples, padded_, options.replacement, stream.child(0))) {
  if (options.signs) stream.child(1).fill_signs({weights_.memptr(), dimension});
  weights_ *= 1 / std::sqrt(static_cast<double>(samples));
}

template <typename Scalar>
Matrix<Scalar> SrhtSketch<Scalar>::test_matrix() const {
  Matrix<Scalar> omega(this->dimension(), this->samples(), arma::fill::none);
  parallel_for(this->samples(), [&](Index j) {
    for (Index i = 0; i < omega.n_rows; ++i) {
      omega.at(i, j) = weights_[i] * kernels::hadamard_entry(i, kept_[j]);
    }
  });
  return omega;
}

template <typename Scalar>
template <typename Entry>
Matrix<Scalar> SrhtSketch<Scalar>::transform(Index vectors, const Entry& entry) const {
  constexpr Index kTogether = 16;  // vectors that share each butterfly, one to a lane
  Matrix<Scalar> result(vectors, this->samples(), arma::fill::none);
  parallel_pieces(vectors, kTogether, [&](Index begin, Index end) {
    const Index count = end - begin;
    Matrix<Scalar> block(count, padded_, arma::fill::zeros);
    for (Index j = 0; j < this->dimension(); ++j) {
      for (Index i = 0; i < count; ++i) block.at(i, j) = weights_[j] * entry(begin + i, j);
    }
    kernels::walsh_hadamard(reinterpret_cast<double*>(block.memptr()), padded_,
                            count * (kIsComplex<Scalar> ? 2 : 1));
    for (Index j = 0; j < this->samples(); ++j) {
      std::copy_n(block.colptr(kept_[j]), count, result.colptr(j) + begin);
    }
  });
  return result;
}

template <typename Scalar>
Matrix<Scalar> SrhtSketch<Scalar>::apply_left(const Matrix<Scalar>& x) const {
  if (x.n_rows != this->dimension()) {
    throw InvalidArgument(
        fmt::format("the sketch needs {} rows, got {}", this->dimension(), x.n_rows));
  }
  return transform(x.n_cols, [&](Index vector, Index j) { return x.at(j, vector); }).st();
}

template <typename Scalar>
Matrix<Scalar> SrhtSketch<Scalar>::apply_right(const Matrix<Scalar>& a) const {
  if (a.n_cols != this->dimension()) {
    throw InvalidArgument(
        fmt::format("the sketch needs {} columns, got {}", this->dimension(), a.n_cols));
  }
  return transform(a.n_rows, [&](Index vector, Index j) { return a.at(vector, j); });
}

template class SrhtSketch<double>;
template class SrhtSketch<Complex>;

}  // namespace sketchlab
