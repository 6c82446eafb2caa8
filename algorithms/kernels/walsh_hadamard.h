#pragma once

#include <cstddef>

namespace sketchlab::kernels {

// H is the unnormalised Hadamard matrix in Sylvester's order: H H = length * I.
// Overwrites the row-major length x width array with H times it, on the calling thread.
// `length` is a power of two. A complex array is a real one of twice the width.
void walsh_hadamard(double* data, std::size_t length, std::size_t width);

}  // namespace sketchlab::kernels
