#include "sketchlab/algorithms/kernels/transpose.h"

#include "sketchlab/algorithms/core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/kernels/transpose.cpp"
#include <hwy/foreach_target.h>

#include "sketchlab/algorithms/kernels/vector_tools-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::kernels::HWY_NAMESPACE {

void run_transpose(const double* from, size_t rows, size_t cols, double* to) {
  constexpr size_t kSide = 256;
  const size_t across = parts(cols, kSide);
  parallel_for(parts(rows, kSide) * across, [&](size_t block) {
    const size_t i = block / across * kSide;
    const size_t j = block % across * kSide;
    transpose_block(from + j * rows + i, rows, std::min(kSide, rows - i), std::min(kSide, cols - j),
                    to + i * cols + j, cols);
  });
}

}  // namespace sketchlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::kernels {

HWY_EXPORT(run_transpose);

void transpose(const double* from, std::size_t rows, std::size_t cols, double* to) {
  HWY_DYNAMIC_DISPATCH(run_transpose)(from, rows, cols, to);
}

}  // namespace sketchlab::kernels
#endif
