// The sketches that hold a dense or a sparse matrix. `draw_sketch` chooses among them.
#pragma once

#include <mutex>
#include <optional>

#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/sketching/structured_sketch.h"

namespace sketchlab {

template <typename Scalar>
class DenseSketch final : public Sketch<Scalar> {
 public:
  // From a dimension x samples matrix of uncorrelated entries with unit variance.
  explicit DenseSketch(Matrix<Scalar> entries)
      : Sketch<Scalar>(entries.n_cols, entries.n_rows), omega_(std::move(entries)) {
    omega_ *= 1 / std::sqrt(static_cast<double>(omega_.n_cols));
  }

  Matrix<Scalar> test_matrix() const override { return omega_; }

  Matrix<Scalar> apply_left(const Matrix<Scalar>& x) const override {
    // The tuned product wants its thin factor on the right.
    return x.n_cols > omega_.n_cols ? adjoint_product(x, omega_).t() : adjoint_product(omega_, x);
  }

  Matrix<Scalar> apply_right(const Matrix<Scalar>& a) const override { return product(a, omega_); }

 private:
  Matrix<Scalar> omega_;
};

// A sketch with few entries, all real. Applying it costs one multiplication for each, per vector.
template <typename Scalar>
class SparseSketch final : public StructuredSketch<Scalar> {
 public:
  // From its test matrix, dimension x samples, already scaled.
  explicit SparseSketch(arma::sp_mat omega);

  // Keeps these coordinates, scaled as for uniform sampling.
  SparseSketch(const Indices& kept, Index dimension);

  Matrix<Scalar> test_matrix() const override;
  const arma::sp_mat* sparse_test_matrix() const override { return &omega_; }
  const Indices* selection() const override { return kept_.is_empty() ? nullptr : &kept_; }

  Matrix<Scalar> sketch_rows(Matrix<Scalar> block) const override;

 private:
  arma::sp_mat omega_;
  arma::Col<RealOf<Scalar>> values_;  // its entries, in the precision of the products
  Indices kept_;
};

// Each entry is +-magnitude with chance `density`, independently.
arma::sp_mat bernoulli_sign_matrix(Index rows, Index cols, double density, double magnitude,
                                   const RandomStream& stream);

// Column j has `weight` in row kept[j].
arma::sp_mat selection_matrix(const Indices& kept, Index rows, double weight);

// Each coordinate goes to z = min(nonzeros, samples) distinct samples, with random signs. The slots
// list them in turn, as simd::SignScatter takes them.
using SignSlots = std::vector<std::uint32_t>;

// The z samples are a uniform subset. At z = 1 this is CountSketch.
SignSlots sparse_sign_slots(Index samples, Index dimension, Index nonzeros,
                            const RandomStream& stream);

// The samples are cut into z blocks of heights as equal as possible, and one is taken from each.
SignSlots sparse_stack_slots(Index samples, Index dimension, Index nonzeros,
                             const RandomStream& stream);

// Such entries, with the magnitude 1 / sqrt(z).
template <typename Scalar>
class SignSketch final : public StructuredSketch<Scalar> {
 public:
  SignSketch(SignSlots slots, Index samples, Index dimension);

  Matrix<Scalar> test_matrix() const override { return by_samples().test_matrix(); }
  const arma::sp_mat* sparse_test_matrix() const override {
    return by_samples().sparse_test_matrix();
  }

 private:
  Matrix<Scalar> sketch_rows(Matrix<Scalar> block) const override {
    return by_samples().sketch_rows(std::move(block));
  }
  Matrix<Scalar> sketch_columns(const Matrix<Scalar>& x) const override;

  // Sorting the entries costs more than S X does, so it waits until it is needed.
  const SparseSketch<Scalar>& by_samples() const;

  Index nonzeros_;
  double magnitude_;
  SignSlots slots_;
  mutable std::once_flag sorted_;
  mutable std::optional<SparseSketch<Scalar>> by_samples_;
};

// S = P H D / sqrt(samples). D flips signs and pads with zeros to a power of two n, and H is the
// Hadamard matrix of +-1. H D spreads any fixed vector over all coordinates, so that a sparse P
// sees it. In the SRHT, P keeps uniformly chosen rows. In the FJLT of Ailon and Chazelle, each
// entry of P is +-1 / sqrt(density n) with chance `density`.
template <typename Scalar>
class HadamardSketch final : public StructuredSketch<Scalar> {
 public:
  HadamardSketch(const SketchOptions& options, Index samples, Index dimension,
                 const RandomStream& stream);

  Matrix<Scalar> test_matrix() const override;

 private:
  Matrix<Scalar> sketch_rows(Matrix<Scalar> block) const override;
  Matrix<Scalar> sketch_columns(const Matrix<Scalar>& x) const override;

  arma::Col<RealOf<Scalar>> weights_;
  SparseSketch<Scalar> sampler_;  // P
};

}  // namespace sketchlab
