// Counter-based random numbers (Philox 4x32-10).
//
// A stream is an immutable, endless table: word i is a pure function of the seed, the stream's
// path and i. Threads can therefore fill any part of it in any order, and the same draws are made
// on every machine. Independent streams come from `child`, never from advancing a state.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace sketchlab {

// Streams with equal seeds and different purposes are independent.
enum class Purpose : std::uint64_t { kAlgorithm = 0, kMatrix = 1, kScoring = 2 };

// The midpoints of 2^52 equal intervals: exact in a double, and never 0 or 1.
inline double to_unit_interval(std::uint64_t word) {
  return (static_cast<double>(word >> 12) + 0.5) * 0x1p-52;
}

class RandomStream {
 public:
  explicit RandomStream(std::uint64_t seed, Purpose purpose = Purpose::kAlgorithm)
      : seed_(seed), path_(static_cast<std::uint64_t>(purpose)) {}

  // A stream independent of this one and of its other children.
  [[nodiscard]] RandomStream child(std::uint64_t id) const;

  // Words 2 * index and 2 * index + 1.
  [[nodiscard]] std::array<std::uint64_t, 2> block(std::uint64_t index) const;

  // Word `index` as a number in the open interval (0, 1).
  [[nodiscard]] double uniform(std::uint64_t index) const;

  // Standard normal numbers, two from each block (Box-Muller). A longer fill extends a shorter.
  void fill_normal(std::span<double> values) const;

  // +1 or -1, one from each bit.
  void fill_signs(std::span<double> values) const;

 private:
  friend class RandomSequence;

  std::uint64_t seed_;
  std::uint64_t path_;
};

// Reads a stream from its start, for draws that use an unknown number of words.
class RandomSequence {
 public:
  explicit RandomSequence(const RandomStream& stream) : stream_(stream) {}

  std::uint64_t word() {
    if (position_ % words_.size() == 0) refill();
    return words_[position_++ % words_.size()];
  }
  double uniform() { return to_unit_interval(word()); }
  std::uint64_t below(std::uint64_t bound);  // exactly uniform on 0 .. bound - 1
  double normal();

  // The logarithm of a Gamma(shape, 1) variate: for small shapes the variate itself underflows.
  double log_gamma_variate(double shape);

 private:
  void refill();

  RandomStream stream_;
  std::array<std::uint64_t, 32> words_{};
  std::uint64_t position_ = 0;
};

}  // namespace sketchlab
