#include "sketchlab/algorithms/sketching/sketches.h"

#include <numeric>

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/simd/simd.h"

namespace sketchlab {

static Index signs_in_column(Index samples, Index nonzeros) {
  if (nonzeros == 0) throw InvalidArgument("a sparse sign sketch needs nonzeros >= 1, got 0");
  if (samples > Index{1} << 31) {
    throw InvalidArgument("a sparse sign sketch cannot have {} samples", samples);
  }
  return std::min(nonzeros, samples);
}

SignSlots sparse_sign_slots(Index samples, Index dimension, Index nonzeros,
                            const RandomStream& stream) {
  const Index z = signs_in_column(samples, nonzeros);
  RandomSequence random(stream);
  std::vector<std::uint32_t> places(samples);
  std::iota(places.begin(), places.end(), 0);
  SignSlots slots(dimension * z);
  for (Index first = 0; first < slots.size(); first += z) {
    const std::span chosen(&slots[first], z);
    // The first steps of a shuffle give a uniform subset, whatever order they start from.
    for (Index i = 0; i < z; ++i) {
      std::swap(places[i], places[i + random.below(samples - i)]);
      chosen[i] = 2 * places[i];
    }
    std::ranges::sort(chosen);
    for (std::uint32_t& slot : chosen) slot += random.word() % 2;
  }
  return slots;
}

SignSlots sparse_stack_slots(Index samples, Index dimension, Index nonzeros,
                             const RandomStream& stream) {
  const Index z = signs_in_column(samples, nonzeros);
  SignSlots slots(dimension * z);
  for (Index block = 0, top = 0; block < z; ++block) {
    const Index height = samples / z + (block < samples % z ? 1 : 0);
    RandomSequence random(stream.child(block));
    for (Index i = 0; i < dimension; ++i) slots[i * z + block] = 2 * top + random.below(2 * height);
    top += height;
  }
  return slots;
}

template <typename Scalar>
SignSketch<Scalar>::SignSketch(SignSlots slots, Index samples, Index dimension)
    : StructuredSketch<Scalar>(samples, dimension),
      nonzeros_(slots.size() / dimension),
      magnitude_(1 / std::sqrt(static_cast<double>(nonzeros_))),
      slots_(std::move(slots)) {}

template <typename Scalar>
Matrix<Scalar> SignSketch<Scalar>::sketch_columns(const Matrix<Scalar>& x) const {
  if constexpr (kIsComplex<Scalar>) {
    return StructuredSketch<Scalar>::sketch_columns(x);
  } else {
    Matrix<Scalar> y = unfilled_matrix<Scalar>(this->samples(), x.n_cols);
    simd::scatter_signs(simd::SignScatter<Scalar>{.slots = slots_.data(),
                                                  .nonzeros = nonzeros_,
                                                  .magnitude = static_cast<Scalar>(magnitude_),
                                                  .x = x.memptr(),
                                                  .y = y.memptr(),
                                                  .dimension = x.n_rows,
                                                  .samples = y.n_rows,
                                                  .cols = x.n_cols});
    return y;
  }
}

template <typename Scalar>
const SparseSketch<Scalar>& SignSketch<Scalar>::by_samples() const {
  std::call_once(sorted_, [this] {
    Indices starts(this->samples() + 1, arma::fill::zeros);
    for (const std::uint32_t slot : slots_) ++starts[slot / 2 + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Indices next = starts;
    Indices rows(slots_.size(), arma::fill::none);
    arma::vec values(slots_.size(), arma::fill::none);
    for (Index e = 0; e < slots_.size(); ++e) {
      const Index place = next[slots_[e] / 2]++;
      rows[place] = e / nonzeros_;
      values[place] = magnitude_ * (1 - 2.0 * (slots_[e] % 2));
    }
    by_samples_.emplace(arma::sp_mat(rows, starts, values, this->dimension(), this->samples()));
  });
  return *by_samples_;
}

SKETCHLAB_INSTANTIATE_CLASS_WITH_FLOAT(SignSketch);

}  // namespace sketchlab
