#include "sketchlab/algorithms/kernels/thin_product.h"

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <array>
#include <new>

#include "sketchlab/algorithms/core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/kernels/thin_product.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sketchlab::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;
using Tag = hn::ScalableTag<double>;

constexpr size_t kLanes = hn::MaxLanes(Tag());
constexpr size_t kLine = 8;  // doubles in a cache line

// A tile of Y fills three quarters of the 16 or 32 vector registers.
constexpr size_t kTileRows = kLanes >= 8 ? 8 : 4;
constexpr size_t kPanel = 3 * kLanes;

// A block of A and its share of X stay in a 512 kB second-level cache.
constexpr size_t kBlockRows = 128;
constexpr size_t kDepth = 128;
constexpr size_t kTransposedDepth = 256;

size_t round_up(size_t value, size_t unit) { return (value + unit - 1) / unit * unit; }

hwy::AlignedFreeUniquePtr<double[]> allocate(size_t count) {
  auto memory = hwy::AllocateAligned<double>(count);
  if (!memory) throw std::bad_alloc();
  return memory;
}

using TileRows = std::array<const double*, kTileRows>;

// y(r, :) += sum over k of a[r][k * kStep] * x(k, :), for row-major x and y.
template <size_t kVectors, size_t kStep>
HWY_INLINE void update_tile(const TileRows& a, const double* HWY_RESTRICT x, size_t depth,
                            double* HWY_RESTRICT y, size_t y_stride) {
  const Tag d;
  hn::Vec<Tag> sum[kTileRows * kVectors];
#pragma GCC unroll 24
  for (auto& entry : sum) entry = hn::Zero(d);
#pragma GCC unroll 4
  for (size_t k = 0; k < depth; ++k) {
#pragma GCC unroll 8
    for (size_t r = 0; r < kTileRows; ++r) {
      const auto factor = hn::Set(d, a[r][k * kStep]);
#pragma GCC unroll 3
      for (size_t v = 0; v < kVectors; ++v) {
        auto& entry = sum[r * kVectors + v];
        entry = hn::MulAdd(factor, hn::Load(d, x + (k * kVectors + v) * kLanes), entry);
      }
    }
  }
#pragma GCC unroll 24
  for (size_t i = 0; i < kTileRows * kVectors; ++i) {
    double* place = y + i / kVectors * y_stride + i % kVectors * kLanes;
    hn::Store(hn::Add(hn::Load(d, place), sum[i]), d, place);
  }
}

// Updates a strip of Y from every panel of a packed block of X, calling `between` before each.
template <size_t kStep, typename Between>
HWY_INLINE void update_strip(const TileRows& a, const double* x, size_t depth, double* y,
                             size_t width, Between&& between) {
  for (size_t j = 0; j < width; j += kPanel) {
    between();
    const double* panel = x + j * depth;
    if (width - j >= kPanel) {
      update_tile<3, kStep>(a, panel, depth, y + j, width);
    } else if (width - j == 2 * kLanes) {
      update_tile<2, kStep>(a, panel, depth, y + j, width);
    } else {
      update_tile<1, kStep>(a, panel, depth, y + j, width);
    }
  }
}

// Rows begin .. end of X as row-major panels, padded with zeros to `width` columns.
void pack_x(const ThinProduct& p, size_t begin, size_t end, size_t width, double* packed) {
  for (size_t first = 0; first < width; first += kPanel) {
    const size_t panel_width = std::min(kPanel, width - first);
    for (size_t j = 0; j < panel_width; ++j) {
      const size_t column = first + j;
      for (size_t k = begin; k < end; ++k) {
        packed[(k - begin) * panel_width + j] = column < p.width ? p.x[column * p.depth + k] : 0;
      }
    }
    packed += panel_width * (end - begin);
  }
}

HWY_INLINE void prefetch(const double* first, size_t count) {
  for (size_t i = 0; i < count; i += kLine) __builtin_prefetch(first + i, 0, 2);
}

// In A X a strip takes a few entries from many columns. Those are a fixed stride apart and would
// evict each other from the cache, so the next block is copied into strips, a column at a time.
void accumulate_plain(const ThinProduct& p, size_t begin, size_t end, const double* x, double* y,
                      size_t width) {
  constexpr size_t kStrip = kDepth * kTileRows + kLine;
  constexpr size_t kBlock = kBlockRows / kTileRows * kStrip;
  constexpr size_t kAhead = 4;
  const size_t rows = end - begin;
  const auto buffer = allocate(2 * kBlock);
  const auto block_of = [&](size_t k) { return buffer.get() + k / kDepth % 2 * kBlock; };
  size_t copied = 0;
  const auto copy_until = [&](size_t limit) HWY_ATTR {
    const Tag d;
    for (; copied < limit; ++copied) {
      const double* column = p.a + copied * p.rows + begin;
      if (copied + kAhead < p.depth) prefetch(column + kAhead * p.rows, rows + kLine - 1);
      double* copy = block_of(copied) + copied % kDepth * kTileRows;
      size_t i = 0;
      for (; i + kTileRows <= rows; i += kTileRows, copy += kStrip) {
        for (size_t r = 0; r < kTileRows; r += kLanes) {
          hn::Store(hn::LoadU(d, column + i + r), d, copy + r);
        }
      }
      for (size_t r = 0; i < rows && r < kTileRows; ++r) copy[r] = i + r < rows ? column[i + r] : 0;
    }
  };
  const size_t tiles = (round_up(rows, kTileRows) / kTileRows) * (round_up(width, kPanel) / kPanel);
  for (size_t k = 0; k < p.depth; k += kDepth) {
    const size_t depth = std::min(kDepth, p.depth - k);
    copy_until(k + depth);
    size_t tile = 0;
    for (size_t i = 0; i < rows; i += kTileRows) {
      TileRows a;
      for (size_t r = 0; r < kTileRows; ++r) a[r] = block_of(k) + i / kTileRows * kStrip + r;
      update_strip<kTileRows>(a, x + k * width, depth, y + i * width, width, [&]() HWY_ATTR {
        copy_until(std::min(p.depth, k + kDepth + ++tile * kDepth / tiles));
      });
    }
  }
}

// In A^T X a strip reads a few columns from top to bottom, so A is used where it lies.
void accumulate_transposed(const ThinProduct& p, size_t begin, size_t end, const double* x,
                           double* y, size_t width) {
  const size_t portion = round_up(kTransposedDepth * kPanel / round_up(width, kPanel) + 1, kLine);
  // Rows past the end repeat the last one; their results are never read.
  const auto strip = [&](size_t i, size_t k) {
    TileRows a;
    for (size_t r = 0; r < kTileRows; ++r) a[r] = p.a + std::min(i + r, end - 1) * p.depth + k;
    return a;
  };
  for (size_t k = 0; k < p.depth; k += kTransposedDepth) {
    const size_t depth = std::min(kTransposedDepth, p.depth - k);
    for (size_t i = begin; i < end; i += kTileRows) {
      const bool last = i + kTileRows >= end;
      const size_t next_k = last ? k + depth : k;
      const TileRows next = strip(last ? begin : i + kTileRows, next_k);
      const size_t wanted = std::min(kTransposedDepth, p.depth - next_k);
      size_t fetched = 0;
      update_strip<1>(strip(i, k), x + k * width, depth, y + (i - begin) * width, width,
                      [&]() HWY_ATTR {
                        const size_t count = std::min(portion, wanted - fetched);
                        for (const double* row : next) prefetch(row + fetched, count);
                        fetched += count;
                      });
    }
  }
}

void run_thin_product(const ThinProduct& p) {
  const size_t width = round_up(p.width, kLanes);
  const auto x = allocate(p.depth * width);
  parallel_pieces(p.depth, p.transposed ? kTransposedDepth : kDepth, [&](size_t begin, size_t end) {
    pack_x(p, begin, end, width, x.get() + begin * width);
  });
  parallel_pieces(p.rows, kBlockRows, [&](size_t begin, size_t end) {
    const auto y = allocate(kBlockRows * width);
    std::fill_n(y.get(), kBlockRows * width, 0.0);
    (p.transposed ? accumulate_transposed : accumulate_plain)(p, begin, end, x.get(), y.get(),
                                                              width);
    for (size_t j = 0; j < p.width; ++j) {
      for (size_t i = begin; i < end; ++i) p.y[j * p.rows + i] = y[(i - begin) * width + j];
    }
  });
}

}  // namespace sketchlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::kernels {

HWY_EXPORT(run_thin_product);

void thin_product(const ThinProduct& product) { HWY_DYNAMIC_DISPATCH(run_thin_product)(product); }

}  // namespace sketchlab::kernels
#endif
