#include "sketchlab/experiments/benchmarks/flop_peak.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/experiments/benchmarks/flop_peak.cpp"
#include <hwy/foreach_target.h>

#include "sketchlab/algorithms/simd/vector_tools-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::simd::HWY_NAMESPACE {

double spin() {
  constexpr size_t kSteps = 10'000'000;
  constexpr size_t kChains = 12;
  const Tag<double> d;
  volatile double half = 0.5;  // or the compiler would know the result
  const auto factor = hn::Set(d, half);
  hn::Vec<Tag<double>> chains[kChains];
#pragma GCC unroll 12
  for (auto& chain : chains) chain = hn::Set(d, half);
  for (size_t step = 0; step < kSteps; ++step) {
#pragma GCC unroll 12
    for (auto& chain : chains) chain = hn::MulAdd(chain, factor, factor);
  }
#pragma GCC unroll 12
  for (const auto& chain : chains) half = hn::GetLane(chain);
  return 2.0 * kSteps * kChains * kLanes<double>;
}

}  // namespace sketchlab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::simd {

HWY_EXPORT(spin);

double spin_at_peak() { return HWY_DYNAMIC_DISPATCH(spin)(); }

}  // namespace sketchlab::simd
#endif
