#pragma once

#include <cstddef>
#include <span>

namespace sketchlab::kernels {

// H is the unnormalised Hadamard matrix in Sylvester's order: H H = length * I.
// Overwrites the row-major length x width array with H times it, on the calling thread.
// `length` is a power of two. A complex array is a real one of twice the width.
void walsh_hadamard(double* data, std::size_t length, std::size_t width);

// The same for one vector: x times `weights`, entry by entry, padded with zeros to `length`.
void weighted_walsh_hadamard(std::span<const double> x, const double* weights, double* result,
                             std::size_t length);

}  // namespace sketchlab::kernels
