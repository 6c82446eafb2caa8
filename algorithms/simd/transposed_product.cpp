// The vectors run along the rows of X, which is packed a block at a time. The entries of A are
// broadcast from where they lie.
#include <array>

#include "sketchlab/algorithms/simd/simd.h"
#include "sketchlab/algorithms/threads/loops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/simd/transposed_product.cpp"
#include <hwy/foreach_target.h>

#include "sketchlab/algorithms/simd/vector_tools-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::simd::HWY_NAMESPACE {

template <typename Real>
using Columns = std::array<const Real*, kBroadcasts>;

// y(r, :) += sum over k of a[r][k] * x(k, :), for row-major x and y. Meanwhile it fetches a line
// of each of the `next` columns at every step of kLine<Real>, `lines` times.
template <size_t kVectors, typename Real>
HWY_INLINE void add_dot_products(const Columns<Real>& a, const Real* HWY_RESTRICT x, size_t depth,
                                 Real* HWY_RESTRICT y, size_t y_stride, const Columns<Real>& next,
                                 size_t first, size_t step) {
  const Tag<Real> d;
  hn::Vec<Tag<Real>> sum[kBroadcasts * kVectors];
#pragma GCC unroll 24
  for (auto& entry : sum) entry = hn::Zero(d);
  const auto add = [&](size_t k) HWY_ATTR {
#pragma GCC unroll 24
    for (size_t i = 0; i < kBroadcasts * kVectors; ++i) {
      sum[i] = hn::MulAdd(hn::Set(d, a[i / kVectors][k]),
                          hn::Load(d, x + (k * kVectors + i % kVectors) * kLanes<Real>), sum[i]);
    }
  };
  size_t k = 0;
  for (; k + kLine<Real> <= depth; k += kLine<Real>, first += step) {
#pragma GCC unroll 8
    for (const Real* column : next) __builtin_prefetch(column + first, 0, 2);
#pragma GCC unroll 16
    for (size_t i = 0; i < kLine<Real>; ++i) add(k + i);
  }
  for (; k < depth; ++k) add(k);
#pragma GCC unroll 24
  for (size_t i = 0; i < kBroadcasts * kVectors; ++i) {
    Real* place = y + i / kVectors * y_stride + i % kVectors * kLanes<Real>;
    hn::Store(hn::Add(hn::Load(d, place), sum[i]), d, place);
  }
}

// The columns of X from `first` on that go together. A lone vector would wait for its own sums, so
// four are taken as two and two.
template <typename Real>
size_t panel_width(size_t first, size_t width) {
  return width - first == 4 * kLanes<Real> ? 2 * kLanes<Real>
                                           : std::min(3 * kLanes<Real>, width - first);
}

struct Share {
  size_t begin;  // rows of Y
  size_t end;
  size_t top;  // rows of A and X
  size_t bottom;
};

// y is row-major with `width` columns, and has whole tiles.
template <typename Real>
void accumulate(const ThinProduct<Real>& p, bool upper, const Share& share, Real* y, size_t width) {
  const size_t most = std::clamp<size_t>(kResident<Real> / width, 128, 1024);
  const size_t block =
      round_up(parts(share.bottom - share.top, parts(share.bottom - share.top, most)), kLine<Real>);
  const auto x = allocate<Real>(block * width);
  const size_t whole = width - std::min(width, 3 * kLanes<Real>);  // only the last panel is padded
  if (width > p.width) std::fill(&x[block * whole], x.get() + block * width, Real(0));
  const size_t step = parts(kLine<Real>, parts(width, 3 * kLanes<Real>));
  // Rows past the end repeat the last one; their results are never read.
  const auto columns = [&](size_t i, size_t k) {
    Columns<Real> a;
    for (size_t r = 0; r < kBroadcasts; ++r)
      a[r] = p.a + std::min(i + r, share.end - 1) * p.depth + k;
    return a;
  };
  for (size_t k = share.top; k < share.bottom; k += block) {
    const size_t depth = std::min(block, share.bottom - k);
    for (size_t j = 0, count = 0; j < width; j += count) {
      count = panel_width<Real>(j, width);
      if (upper && j + count <= share.begin) continue;
      transpose_block(p.x + j * p.depth + k, p.depth, depth, std::min(count, p.width - j),
                      &x[j * block], count);
    }
    for (size_t i = share.begin; i < share.end; i += kBroadcasts) {
      const Columns<Real> a = columns(i, k);
      const Columns<Real> next = i + kBroadcasts < share.end ? columns(i + kBroadcasts, k)
                                                             : columns(share.begin, k + depth);
      size_t fetched = 0;
      for (size_t j = 0, count = 0; j < width; j += count) {
        count = panel_width<Real>(j, width);
        if (upper && j + count <= i) continue;
        Real* tile = y + (i - share.begin) * width + j;
        const size_t pace = fetched < depth ? step : 0;
        if (count == 3 * kLanes<Real>) {
          add_dot_products<3>(a, &x[j * block], depth, tile, width, next, fetched, pace);
        } else if (count == 2 * kLanes<Real>) {
          add_dot_products<2>(a, &x[j * block], depth, tile, width, next, fetched, pace);
        } else {
          add_dot_products<1>(a, &x[j * block], depth, tile, width, next, fetched, pace);
        }
        fetched += depth / kLine<Real> * pace;
      }
    }
  }
}

// Where Y has too few rows to share out, the sums are cut into slabs, and those added in order.
template <typename Real>
void multiply_transposed(const ThinProduct<Real>& p, bool upper) {
  constexpr size_t kWantedShares = 16;
  const size_t width = round_up(p.width, kLanes<Real>);
  const size_t tallest = std::clamp<size_t>(p.rows / 4, 128, 512);
  const size_t height = round_up(parts(p.rows, parts(p.rows, tallest)), kBroadcasts);
  const size_t slab = parts(
      p.depth, std::clamp<size_t>(p.depth / 1024, 1, parts(kWantedShares, parts(p.rows, height))));
  const size_t size = height * width;
  parallel_pieces(p.rows, height, [&](size_t begin, size_t end) {
    const auto y = allocate<Real>(parts(p.depth, slab) * size);
    parallel_pieces(p.depth, slab, [&](size_t top, size_t bottom) {
      Real* part = &y[top / slab * size];
      std::fill_n(part, size, Real(0));
      accumulate(p, upper, {begin, end, top, bottom}, part, width);
    });
    for (size_t part = 1; part < parts(p.depth, slab); ++part) {
      for (size_t i = 0; i < size; ++i) y[i] += y[part * size + i];
    }
    transpose_block(y.get(), width, p.width, end - begin, p.y + begin, p.rows);
  });
}

void run_transposed_product(const InEitherPrecision<ThinProduct>& operands, bool upper) {
  std::visit([upper](const auto& one) { multiply_transposed(one, upper); }, operands);
}

}  // namespace sketchlab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::simd {

HWY_EXPORT(run_transposed_product);

void transposed_product(const InEitherPrecision<ThinProduct>& product, bool upper) {
  HWY_DYNAMIC_DISPATCH(run_transposed_product)(product, upper);
}

}  // namespace sketchlab::simd
#endif
