#include "sketchlab/algorithms/simd/simd.h"

#include "sketchlab/algorithms/threads/loops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/simd/transpose.cpp"
#include <hwy/foreach_target.h>

#include "sketchlab/algorithms/simd/vector_tools-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::simd::HWY_NAMESPACE {

template <typename Real>
void transpose_by_blocks(const Transposition<Real>& t) {
  constexpr size_t kSide = 256;
  const size_t across = parts(t.cols, kSide);
  parallel_for(parts(t.rows, kSide) * across, [&](size_t block) {
    const size_t i = block / across * kSide;
    const size_t j = block % across * kSide;
    transpose_block(t.from + j * t.rows + i, t.rows, std::min(kSide, t.rows - i),
                    std::min(kSide, t.cols - j), t.to + i * t.cols + j, t.cols);
  });
}

void run_transpose(const InEitherPrecision<Transposition>& operands) {
  std::visit([](const auto& one) { transpose_by_blocks(one); }, operands);
}

}  // namespace sketchlab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::simd {

HWY_EXPORT(run_transpose);

void transpose(const InEitherPrecision<Transposition>& transposition) {
  HWY_DYNAMIC_DISPATCH(run_transpose)(transposition);
}

}  // namespace sketchlab::simd
#endif
