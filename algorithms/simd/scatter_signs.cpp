#include "sketchlab/algorithms/simd/simd.h"

#include "sketchlab/algorithms/threads/loops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/simd/scatter_signs.cpp"
#include <hwy/foreach_target.h>

#include "sketchlab/algorithms/simd/vector_tools-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::simd::HWY_NAMESPACE {

// With kNonzeros > 0 the innermost count is known.
template <size_t kNonzeros, typename Real>
void scatter_columns(const SignScatter<Real>& s, size_t begin, size_t end) {
  constexpr size_t kRows = 32;
  constexpr size_t kRowsAhead = 4 * kRows;
  const Tag<Real> d;
  const auto y = allocate<Real>(s.samples * kLine<Real>);
  std::fill_n(y.get(), s.samples * kLine<Real>, Real(0));
  HWY_ALIGN Real tile[kRows * kLine<Real>] = {};
  const Real factors[2] = {s.magnitude, -s.magnitude};
  const std::uint32_t* slot = s.slots;
  const size_t nonzeros = kNonzeros > 0 ? kNonzeros : s.nonzeros;
  for (size_t first = 0; first < s.dimension; first += kRows) {
    const size_t rows = std::min(kRows, s.dimension - first);
    const Real* x = s.x + begin * s.dimension + first;
    transpose_block(x, s.dimension, rows, end - begin, tile, kLine<Real>);
    for (size_t i = 0; i < rows; ++i) {
      prefetch(x + i % kLine<Real> * s.dimension + kRowsAhead + i - i % kLine<Real>, 1);
      for (size_t e = 0; e < nonzeros; ++e, ++slot) {
        const auto factor = hn::Set(d, factors[*slot % 2]);
        Real* line = &y[*slot / 2 * kLine<Real>];
#pragma GCC unroll 8
        for (size_t v = 0; v < kLine<Real>; v += kLanes<Real>) {
          hn::Store(
              hn::MulAdd(factor, hn::Load(d, tile + i * kLine<Real> + v), hn::Load(d, line + v)), d,
              line + v);
        }
      }
    }
  }
  transpose_block(y.get(), kLine<Real>, end - begin, s.samples, s.y + begin * s.samples, s.samples);
}

template <typename Real>
void scatter_all_columns(const SignScatter<Real>& s) {
  parallel_pieces(s.cols, kLine<Real>, [&](size_t begin, size_t end) {
    (s.nonzeros == 1 ? scatter_columns<1, Real> : scatter_columns<0, Real>)(s, begin, end);
  });
}

void run_scatter_signs(const InEitherPrecision<SignScatter>& operands) {
  std::visit([](const auto& one) { scatter_all_columns(one); }, operands);
}

}  // namespace sketchlab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::simd {

HWY_EXPORT(run_scatter_signs);

void scatter_signs(const InEitherPrecision<SignScatter>& scatter) {
  HWY_DYNAMIC_DISPATCH(run_scatter_signs)(scatter);
}

}  // namespace sketchlab::simd
#endif
