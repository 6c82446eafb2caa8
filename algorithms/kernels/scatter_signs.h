// Y = S X for a dense column-major X, where each column of S has a few entries of one magnitude.
//
// Eight columns of X are laid side by side, so each entry of S adds one cache line to another, and
// X is read once, in its order.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sketchlab::kernels {

struct SignScatter {
  const std::uint32_t* slots;  // `nonzeros` for each row of X: twice a row of Y, and 1 for a minus
  std::size_t nonzeros;
  double magnitude;
  const double* x;  // dimension x cols
  double* y;        // samples x cols, overwritten
  std::size_t dimension;
  std::size_t samples;
  std::size_t cols;
};

void scatter_signs(const SignScatter& scatter);

}  // namespace sketchlab::kernels
