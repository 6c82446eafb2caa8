// Y = A X for a sparse A stored by rows and a thin X. X and Y are row-major, so each stored entry
// scales one contiguous row of X, and each row of Y is written by one thread.
#pragma once

#include <complex>
#include <cstddef>

namespace sketchlab::kernels {

template <typename Scalar>
struct SparseProduct {
  const unsigned long long* starts;  // row i holds the entries starts[i] .. starts[i + 1]
  const unsigned long long* columns;
  const Scalar* values;
  const Scalar* x;
  Scalar* y;  // rows x width, overwritten
  std::size_t rows;
  std::size_t width;
  bool y_by_columns = false;  // then Y is column-major instead
};

void sparse_product(const SparseProduct<double>& product);
void sparse_product(const SparseProduct<std::complex<double>>& product);

}  // namespace sketchlab::kernels
