// Y = A X or A^T X for a large A and a thin X, all column-major and contiguous.
//
// BLAS stops to copy each block of A, and with few columns in X that wait for memory is a large
// part of the time. Here the vectors run along the rows of X, which is small and packed once, and
// the entries of A are broadcast one by one, so any layout of A will do. The next block of A is
// fetched in small portions between the register tiles of the current one.
#pragma once

#include <cstddef>

namespace sketchlab::kernels {

struct ThinProduct {
  const double* a;  // rows x depth, or depth x rows if transposed
  bool transposed;
  const double* x;  // depth x width
  double* y;        // rows x width, overwritten
  std::size_t rows;
  std::size_t depth;
  std::size_t width;
};

void thin_product(const ThinProduct& product);

}  // namespace sketchlab::kernels
