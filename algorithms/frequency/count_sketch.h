// The CountSketch of Charikar, Chen and Farach-Colton, for a vector x that arrives as updates.
//
// Each of `depth` rows adds x_i, with a random sign, to one of its `width` counters. That counter
// times the sign estimates x_i without bias, and the median over the rows makes a large error rare.
// Counters and signs are words of the random stream, so nothing is stored but the counters.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/core/random_stream.h"

namespace sketchlab {

struct CountSketchOptions {
  Index width = 0;
  Index depth = 5;
};

class CountSketch {
 public:
  CountSketch(const CountSketchOptions& options, const RandomStream& stream);

  // x_item += weight
  void add(std::uint64_t item, double weight = 1);

  // The median of the rows' estimates; of an even number, the mean of the middle two.
  [[nodiscard]] double estimate(std::uint64_t item) const;
  [[nodiscard]] double row_estimate(Index row, std::uint64_t item) const;

  // Of the items 0 .. count - 1.
  [[nodiscard]] arma::vec estimates(Index count) const;

  // width x depth
  [[nodiscard]] const arma::mat& counters() const { return counters_; }

 private:
  struct Slot {
    Index counter;
    double sign;
  };

  [[nodiscard]] Slot slot(Index row, std::uint64_t item) const;
  [[nodiscard]] double median(std::uint64_t item, std::vector<double>& scratch) const;

  std::vector<RandomStream> hashes_;
  arma::mat counters_;
};

// Streams the entries of A in one pass. Entry (i, j) is item i + j * rows.
CountSketch count_sketch(const Operator<double>& a, const CountSketchOptions& options,
                         const RandomStream& stream);

}  // namespace sketchlab
