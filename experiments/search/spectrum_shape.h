// A free spectrum as a few numbers. It starts at sigma_1 = 1, and each number is a fall of
// log sigma_j: at one index, or spread over several.
//
// Bounds are tight where the spectrum falls at the target rank k or near it. So the first falls
// are tied to k, and move with it when the search changes k or the size. The others cut the indices
// into equal pieces. Up to the order 13 each piece is one index, and every spectrum has a shape.
#pragma once

#include <array>

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/experiments/config/node.h"

namespace sketchlab::search {

inline constexpr std::size_t kTiedFalls = 10;
inline constexpr std::size_t kPieces = 12;

// Coordinates from 0 to 1. All zeros is the flat spectrum.
using SpectrumShape = std::array<double, kTiedFalls + kPieces>;

struct Landmarks {
  std::size_t count = 1;  // of the singular values
  std::size_t rank = 1;   // k
  std::size_t width = 1;  // k + p
};

std::vector<double> singular_values_of(const SpectrumShape& shape, const Landmarks& landmarks);

// With one to three falls.
SpectrumShape random_shape(RandomSequence& random);

// The first index of each run of equal values.
std::vector<std::size_t> level_starts(const std::vector<double>& values);

// Set the keys of a matrix entry: as a list, or in the shortest form that gives the same values.
void write_values(Node& entry, const std::vector<double>& values);
void write_shortest(Node& entry, const std::vector<double>& values);

}  // namespace sketchlab::search
