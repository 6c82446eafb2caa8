#include "sketchlab/algorithms/kernels/walsh_hadamard.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/kernels/walsh_hadamard.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sketchlab::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;

// (a, b) becomes (a + b, a - b), where a and b are consecutive runs of `half` numbers.
HWY_INLINE void butterfly(double* a, size_t half) {
  const hn::ScalableTag<double> d;
  double* b = a + half;
  size_t i = 0;
  for (; i + hn::Lanes(d) <= half; i += hn::Lanes(d)) {
    const auto first = hn::LoadU(d, a + i);
    const auto second = hn::LoadU(d, b + i);
    hn::StoreU(hn::Add(first, second), d, a + i);
    hn::StoreU(hn::Sub(first, second), d, b + i);
  }
  for (; i < half; ++i) {
    const double first = a[i];
    a[i] = first + b[i];
    b[i] = first - b[i];
  }
}

// Halving until a part fits the first-level cache does most stages there.
void transform(double* data, size_t length, size_t width) {
  constexpr size_t kCached = 2048;
  const size_t size = length * width;
  if (length > 1 && size > kCached) {
    transform(data, length / 2, width);
    transform(data + size / 2, length / 2, width);
    butterfly(data, size / 2);
    return;
  }
  for (size_t half = width; half < size; half *= 2) {
    for (size_t first = 0; first < size; first += 2 * half) butterfly(data + first, half);
  }
}

}  // namespace sketchlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::kernels {

HWY_EXPORT(transform);

void walsh_hadamard(double* data, std::size_t length, std::size_t width) {
  HWY_DYNAMIC_DISPATCH(transform)(data, length, width);
}

}  // namespace sketchlab::kernels
#endif
