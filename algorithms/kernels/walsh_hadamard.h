#pragma once

#include <bit>
#include <cstddef>

namespace sketchlab::kernels {

// Entry (i, j) of the unnormalised Hadamard matrix H in Sylvester's order. H H = length * I.
inline double hadamard_entry(std::size_t i, std::size_t j) {
  return std::popcount(i & j) % 2 == 0 ? 1 : -1;
}

// Overwrites the row-major length x width array with H times it, on the calling thread.
// `length` is a power of two. A complex array is a real one of twice the width.
void walsh_hadamard(double* data, std::size_t length, std::size_t width);

}  // namespace sketchlab::kernels
