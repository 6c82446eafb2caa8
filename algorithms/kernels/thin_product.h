// Products of a large A with a thin X, all column-major and contiguous.
//
// BLAS stops to copy each block of A, and with few columns in X that wait for memory is a large
// part of the time. These kernels read A once, down a few columns at a time, and fetch what comes
// next between their register tiles.
#pragma once

#include <cstddef>

namespace sketchlab::kernels {

struct ThinProduct {
  const double* a;  // rows x depth, or depth x rows for A^T X
  const double* x;  // depth x width
  double* y;        // rows x width, overwritten
  std::size_t rows;
  std::size_t depth;
  std::size_t width;
};

// Y = A X
void thin_product(const ThinProduct& product);

// Y = A X^-1 by substitution, for an upper triangular X. Y may be A.
void divide_by_upper(const ThinProduct& quotient);

// Y = A^T X. With `upper`, the entries below the diagonal are not all computed.
void transposed_product(const ThinProduct& product, bool upper = false);

}  // namespace sketchlab::kernels
