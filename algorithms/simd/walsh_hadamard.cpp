#include "sketchlab/algorithms/simd/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/simd/walsh_hadamard.cpp"
#include <hwy/foreach_target.h>

#include "sketchlab/algorithms/simd/vector_tools-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::simd::HWY_NAMESPACE {

// A part of this many numbers is finished in the first-level cache.
template <typename Real>
constexpr size_t kCached = 256 * kLine<Real>;

// In the stage that pairs lanes kHalf apart, each lane adds its partner to plus or minus itself.
template <typename Real, size_t kHalf>
struct LanePairs {
  constexpr LanePairs() {
    for (size_t lane = 0; lane < kLanes<Real>; ++lane) {
      partners[lane] = static_cast<hwy::MakeSigned<Real>>(lane ^ kHalf);
      signs[lane] = (lane & kHalf) == 0 ? 1 : -1;
    }
  }

  hwy::MakeSigned<Real> partners[kLanes<Real>] = {};
  Real signs[kLanes<Real>] = {};
};

// The stages from kHalf on that lie inside one vector.
template <typename Real, size_t kHalf>
HWY_INLINE hn::Vec<Tag<Real>> within_vector(hn::Vec<Tag<Real>> v) {
  if constexpr (kHalf >= kLanes<Real>) {
    return v;
  } else {
    const Tag<Real> d;
    static constexpr LanePairs<Real, kHalf> kPairs;
    const auto partners = hn::TableLookupLanes(v, hn::SetTableIndices(d, kPairs.partners));
    return within_vector<Real, 2 * kHalf>(hn::MulAdd(v, hn::LoadU(d, kPairs.signs), partners));
  }
}

// The transform of kRadix vectors that lie `half` apart, after their inner stages if kWidth > 0.
template <size_t kRadix, size_t kWidth = 0, typename D, typename Real>
HWY_INLINE void butterflies(D d, Real* data, size_t half) {
  hn::Vec<D> v[kRadix];
#pragma GCC unroll 8
  for (size_t r = 0; r < kRadix; ++r) {
    v[r] = hn::LoadU(d, data + r * half);
    if constexpr (kWidth > 0) v[r] = within_vector<Real, kWidth>(v[r]);
  }
#pragma GCC unroll 3
  for (size_t step = 1; step < kRadix; step *= 2) {
#pragma GCC unroll 8
    for (size_t r = 0; r < kRadix; ++r) {
      if ((r & step) != 0) continue;
      const auto sum = hn::Add(v[r], v[r + step]);
      v[r + step] = hn::Sub(v[r], v[r + step]);
      v[r] = sum;
    }
  }
#pragma GCC unroll 8
  for (size_t r = 0; r < kRadix; ++r) hn::StoreU(v[r], d, data + r * half);
}

// Memory that will be needed next, and is fetched between the butterflies.
template <typename Real>
struct Ahead {
  const Real* next = nullptr;
  const Real* end = nullptr;

  HWY_INLINE void fetch(size_t count) {
    if (next >= end) return;
    prefetch(next, count);
    next += count;
  }
};

template <size_t kRadix, typename Real>
HWY_INLINE void pass(Real* data, size_t size, size_t half, Ahead<Real>& ahead) {
  for (Real* run = data; run < data + size; run += kRadix * half) {
    size_t i = 0;
    for (; i + kLanes<Real> <= half; i += kLanes<Real>) {
      ahead.fetch(4 * kLanes<Real>);
      if (half >= kCached<Real> && i % kLine<Real> == 0) {
#pragma GCC unroll 8
        for (size_t r = 0; r < kRadix; ++r) prefetch(run + r * half + i + 8 * kLine<Real>, 1);
      }
      butterflies<kRadix>(Tag<Real>(), run + i, half);
    }
    for (; i < half; ++i) butterflies<kRadix>(hn::CappedTag<Real, 1>(), run + i, half);
  }
}

// All stages from the one that pairs runs of `half` numbers, up to three in a pass.
template <typename Real>
void finish(Real* data, size_t size, size_t half, Ahead<Real> ahead = {}) {
  if (half <= 2 && size >= 8 * kLanes<Real> && half < kLanes<Real>) {
    for (size_t i = 0; i < size; i += 8 * kLanes<Real>) {
      ahead.fetch(2 * kLanes<Real>);
      if (half == 1) {
        butterflies<8, 1>(Tag<Real>(), data + i, kLanes<Real>);
      } else {
        butterflies<8, 2>(Tag<Real>(), data + i, kLanes<Real>);
      }
    }
    half = 8 * kLanes<Real>;
  }
  for (; 8 * half <= size; half *= 8) pass<8>(data, size, half, ahead);
  if (4 * half == size) pass<4>(data, size, half, ahead);
  if (2 * half == size) pass<2>(data, size, half, ahead);
}

// Calls leaf(offset, size) on each cached part, and joins them as soon as eight are ready.
template <typename Real, typename Leaf>
void by_parts(Real* data, size_t offset, size_t length, size_t width, const Leaf& leaf) {
  size_t part = length;
  while (part > 1 && part * width > kCached<Real> && length < 8 * part) part /= 2;
  if (part == length) return leaf(offset, length * width);
  for (size_t i = 0; i < length; i += part) by_parts(data, offset + i * width, part, width, leaf);
  finish(data + offset, length * width, part * width);
}

template <typename Real>
void transform(Real* data, size_t length, size_t width) {
  by_parts(data, 0, length, width, [&](size_t offset, size_t size) {
    finish(data + offset, size, width, {data + offset + size, data + offset + 2 * size});
  });
}

template <typename Real>
void transform_weighted(const WeightedHadamard<Real>& operands) {
  const std::span<const Real> x = operands.x;
  const Real* weights = operands.weights;
  Real* result = operands.result;
  by_parts(result, 0, operands.length, 1, [&](size_t offset, size_t size) HWY_ATTR {
    const Tag<Real> d;
    const size_t end = std::clamp(x.size(), offset, offset + size);
    size_t i = offset;
    for (; i + kLanes<Real> <= end; i += kLanes<Real>) {
      hn::StoreU(hn::Mul(hn::LoadU(d, &x[i]), hn::LoadU(d, weights + i)), d, result + i);
    }
    for (; i < end; ++i) result[i] = x[i] * weights[i];
    std::fill(result + end, result + offset + size, Real(0));
    if (end > offset) finish(result + offset, size, 1, {x.data() + end, x.data() + end + size});
  });
}

void run_on_doubles(double* data, size_t length, size_t width) { transform(data, length, width); }
void run_on_floats(float* data, size_t length, size_t width) { transform(data, length, width); }

void run_weighted(const InEitherPrecision<WeightedHadamard>& operands) {
  std::visit([](const auto& one) { transform_weighted(one); }, operands);
}

}  // namespace sketchlab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::simd {

HWY_EXPORT(run_on_doubles);
HWY_EXPORT(run_on_floats);
HWY_EXPORT(run_weighted);

void walsh_hadamard(double* data, std::size_t length, std::size_t width) {
  HWY_DYNAMIC_DISPATCH(run_on_doubles)(data, length, width);
}

void walsh_hadamard(float* data, std::size_t length, std::size_t width) {
  HWY_DYNAMIC_DISPATCH(run_on_floats)(data, length, width);
}

void weighted_walsh_hadamard(const InEitherPrecision<WeightedHadamard>& operands) {
  HWY_DYNAMIC_DISPATCH(run_weighted)(operands);
}

}  // namespace sketchlab::simd
#endif
