// What the kernels share. Highway includes it again for each instruction set.
#if defined(SKETCHLAB_VECTOR_TOOLS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SKETCHLAB_VECTOR_TOOLS_INL_H
#undef SKETCHLAB_VECTOR_TOOLS_INL_H
#else
#define SKETCHLAB_VECTOR_TOOLS_INL_H
#endif

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "sketchlab/algorithms/simd/simd.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::simd::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;
template <typename Real>
using Tag = hn::ScalableTag<Real>;

template <typename Real>
inline constexpr size_t kLanes = hn::MaxLanes(Tag<Real>());
// The numbers in a cache line.
template <typename Real>
inline constexpr size_t kLine = 64 / sizeof(Real);
// Three vectors by this many sums fill three quarters of the 16 or 32 registers.
inline constexpr size_t kBroadcasts = kLanes<double> >= 8 ? 8 : 4;
// The numbers that stay in the second-level cache while others stream through it. That has 512 kB,
// and a megabyte or more on the processors with the widest vectors.
template <typename Real>
inline constexpr size_t kResident = (kLanes<double> >= 8 ? 6144 : 3072) * kLine<Real>;

inline size_t parts(size_t total, size_t most) { return (total + most - 1) / most; }
inline size_t round_up(size_t value, size_t unit) { return parts(value, unit) * unit; }

// From where matrices take their memory, so that either can reuse the other's.
template <typename Real>
inline hwy::AlignedFreeUniquePtr<Real[]> allocate(size_t count) {
  const auto take = [](void*, size_t bytes) {
    void* block = nullptr;
    return posix_memalign(&block, 32, bytes) == 0 ? block : nullptr;
  };
  auto memory = hwy::AllocateAligned<Real>(
      std::max<size_t>(count, 1), take, [](void*, void* block) { std::free(block); }, nullptr);
  if (!memory) throw std::bad_alloc();
  prefer_huge_pages(memory.get(), count * sizeof(Real));
  return memory;
}

template <typename Real>
HWY_INLINE void prefetch(const Real* first, size_t count) {
  for (size_t i = 0; i < count; i += kLine<Real>) __builtin_prefetch(first + i, 0, 2);
}

// to[i * to_stride + j] = from[j * from_stride + i], for i below `length` and j below `count`.
template <typename Real>
inline void transpose_block(const Real* from, size_t from_stride, size_t length, size_t count,
                            Real* to, size_t to_stride) {
  size_t j = 0;
#if HWY_TARGET != HWY_SCALAR && HWY_CAP_GE256
  const hn::FixedTag<Real, 4> d;
  // Interleaving works within 128 bits, which hold two doubles or all four floats.
  const size_t second = (sizeof(Real) == 8 ? 1 : 2) * to_stride;
  const size_t third = 3 * to_stride - second;
  for (; j + 4 <= count; j += 4) {
    const Real* in = from + j * from_stride;
    size_t i = 0;
    for (; i + 4 <= length; i += 4) {
      const auto a = hn::LoadU(d, in + i);
      const auto b = hn::LoadU(d, in + from_stride + i);
      const auto c = hn::LoadU(d, in + 2 * from_stride + i);
      const auto e = hn::LoadU(d, in + 3 * from_stride + i);
      const auto low_ab = hn::InterleaveLower(d, a, b);
      const auto low_ce = hn::InterleaveLower(d, c, e);
      const auto high_ab = hn::InterleaveUpper(d, a, b);
      const auto high_ce = hn::InterleaveUpper(d, c, e);
      Real* out = to + i * to_stride + j;
      hn::StoreU(hn::ConcatLowerLower(d, low_ce, low_ab), d, out);
      hn::StoreU(hn::ConcatLowerLower(d, high_ce, high_ab), d, out + second);
      hn::StoreU(hn::ConcatUpperUpper(d, low_ce, low_ab), d, out + third);
      hn::StoreU(hn::ConcatUpperUpper(d, high_ce, high_ab), d, out + 3 * to_stride);
    }
    for (; i < length; ++i) {
      for (size_t r = 0; r < 4; ++r) to[i * to_stride + j + r] = in[r * from_stride + i];
    }
  }
#endif
  for (; j < count; ++j) {
    for (size_t i = 0; i < length; ++i) to[i * to_stride + j] = from[j * from_stride + i];
  }
}

}  // namespace sketchlab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
