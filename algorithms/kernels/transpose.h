#pragma once

#include <cstddef>

namespace sketchlab::kernels {

// Writes the transpose of a column-major rows x cols matrix, on all threads.
void transpose(const double* from, std::size_t rows, std::size_t cols, double* to);

}  // namespace sketchlab::kernels
