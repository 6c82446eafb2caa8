// The vectors run down a strip of rows of A, and the entries of X are broadcast.
#include "sketchlab/algorithms/simd/simd.h"

#include "sketchlab/algorithms/threads/loops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/simd/thin_product.cpp"
#include <hwy/foreach_target.h>

#include "sketchlab/algorithms/simd/vector_tools-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::simd::HWY_NAMESPACE {

// A strip holds this many rows of one column, then of the next.
template <typename Real>
constexpr size_t kStrip = 3 * kLanes<Real>;
constexpr size_t kColumnsTogether = 32;
template <typename Real>
constexpr size_t kRowsAhead = 3 * kStrip<Real>;

// y += a x for strips y and a, and `count` columns of a row-major x.
template <size_t kCount = kBroadcasts, typename Real>
HWY_INLINE void update_tile(size_t count, const Real* HWY_RESTRICT a, const Real* x,
                            size_t x_stride, size_t depth, Real* HWY_RESTRICT y) {
  if constexpr (kCount > 1) {
    if (count < kCount) return update_tile<kCount - 1>(count, a, x, x_stride, depth, y);
  }
  const Tag<Real> d;
  hn::Vec<Tag<Real>> sum[3 * kCount];
#pragma GCC unroll 24
  for (size_t i = 0; i < 3 * kCount; ++i) sum[i] = hn::Load(d, y + i * kLanes<Real>);
#pragma GCC unroll 4
  for (size_t k = 0; k < depth; ++k, a += kStrip<Real>, x += x_stride) {
#pragma GCC unroll 24
    for (size_t i = 0; i < 3 * kCount; ++i) {
      sum[i] = hn::MulAdd(hn::Set(d, x[i / 3]), hn::Load(d, a + i % 3 * kLanes<Real>), sum[i]);
    }
  }
#pragma GCC unroll 24
  for (size_t i = 0; i < 3 * kCount; ++i) hn::Store(sum[i], d, y + i * kLanes<Real>);
}

template <typename Real>
HWY_INLINE void copy_strips(const Real* from, size_t from_stride, size_t rows, size_t count,
                            Real* to, size_t to_stride) {
  const Tag<Real> d;
  for (size_t j = 0; j < count; ++j, from += from_stride, to += to_stride) {
    if (rows < kStrip<Real>) {
      std::copy_n(from, rows, to);
      continue;
    }
#pragma GCC unroll 3
    for (size_t i = 0; i < kStrip<Real>; i += kLanes<Real>)
      hn::StoreU(hn::LoadU(d, from + i), d, to + i);
  }
}

// Columns a fixed stride apart evict each other from the cache, so each strip of A is copied.
// The results of these rows stay in the second-level cache until all of A's columns have passed.
template <typename Real>
void multiply_rows(const ThinProduct<Real>& p, const Real* x, size_t begin, size_t end) {
  const size_t rows = round_up(end - begin, kStrip<Real>);
  const auto y = allocate<Real>(rows * p.width);
  std::fill_n(y.get(), rows * p.width, Real(0));
  HWY_ALIGN Real strip[kStrip<Real> * kColumnsTogether] = {};
  const size_t tiles = parts(p.width, kBroadcasts);
  const size_t narrow = p.width / tiles;
  const size_t wide_tiles = p.width % tiles;
  // With little arithmetic the memory sets the pace, and it is faster on fewer streams.
  const bool waits = p.width <= 16 && p.rows * p.depth > (1 << 22);
  const size_t together = waits ? kColumnsTogether / 2 : kColumnsTogether;
  const size_t portion = parts(together, tiles);
  for (size_t k = 0; k < p.depth; k += together) {
    const size_t depth = std::min(together, p.depth - k);
    const Real* columns = p.a + k * p.rows + begin;
    for (size_t i = 0; i < rows; i += kStrip<Real>) {
      copy_strips(columns + i, p.rows, end - begin - i, depth, strip, kStrip<Real>);
      const bool wraps = i + kRowsAhead<Real> >= rows;
      size_t fetched = wraps ? depth : 0;
      const size_t wanted = std::min(fetched + together, p.depth - k);
      const Real* ahead = columns + (wraps ? (i + kRowsAhead<Real>) % rows : i + kRowsAhead<Real>);
      for (size_t tile = 0, j = 0; tile < tiles; ++tile) {
        for (const size_t last = std::min(wanted, fetched + portion); fetched < last; ++fetched) {
          prefetch(ahead + fetched * p.rows, kStrip<Real>);
        }
        const size_t count = narrow + (tile < wide_tiles ? 1 : 0);
        update_tile(count, strip, x + k * p.width + j, p.width, depth,
                    &y[i * p.width + j * kStrip<Real>]);
        j += count;
      }
    }
  }
  for (size_t j = 0; j < p.width; ++j) {
    for (size_t i = 0; i < rows; i += kStrip<Real>) {
      copy_strips(&y[i * p.width + j * kStrip<Real>], 0, end - begin - i, 1,
                  p.y + j * p.rows + begin + i, 0);
    }
  }
}

template <typename Real>
void multiply_all_rows(const ThinProduct<Real>& p) {
  const auto x = allocate<Real>(p.depth * p.width);
  parallel_pieces(p.depth, 512, [&](size_t begin, size_t end) {
    transpose_block(p.x + begin, p.depth, end - begin, p.width, &x[begin * p.width], p.width);
  });
  const size_t most = std::clamp<size_t>(kResident<Real> / p.width, 96, 1536);
  const size_t piece = round_up(parts(p.rows, round_up(parts(p.rows, most), 2)), kStrip<Real>);
  parallel_pieces(p.rows, piece,
                  [&](size_t begin, size_t end) { multiply_rows(p, x.get(), begin, end); });
}

// `minus` has the panels of -X, each row-major, with the reciprocals on the diagonal.
template <typename Real>
void divide_rows(const ThinProduct<Real>& p, const Real* minus, size_t begin, size_t end) {
  const Tag<Real> d;
  const auto strip = allocate<Real>(kStrip<Real> * p.width);
  for (size_t i = begin; i < end; i += kStrip<Real>) {
    if (end - i < kStrip<Real>) std::fill_n(strip.get(), kStrip<Real> * p.width, Real(0));
    copy_strips(p.a + i, p.rows, end - i, p.width, strip.get(), kStrip<Real>);
    for (size_t j = 0; j < p.width; j += kBroadcasts) {
      const size_t last = std::min(j + kBroadcasts, p.width);
      const Real* panel = minus + j * p.width;
      for (size_t c = j; c < last && i + kRowsAhead<Real> < p.rows; ++c) {
        prefetch(p.a + c * p.rows + i + kRowsAhead<Real>, kStrip<Real>);
        if (p.y != p.a) prefetch(p.y + c * p.rows + i + kRowsAhead<Real>, kStrip<Real>);
      }
      update_tile(last - j, strip.get(), panel, kBroadcasts, j, &strip[j * kStrip<Real>]);
      for (size_t c = j; c < last; ++c) {
#pragma GCC unroll 3
        for (size_t v = 0; v < kStrip<Real>; v += kLanes<Real>) {
          auto value = hn::Load(d, &strip[c * kStrip<Real> + v]);
          for (size_t k = j; k < c; ++k) {
            value = hn::MulAdd(hn::Set(d, panel[k * kBroadcasts + c - j]),
                               hn::Load(d, &strip[k * kStrip<Real> + v]), value);
          }
          hn::Store(hn::Mul(value, hn::Set(d, panel[c * kBroadcasts + c - j])), d,
                    &strip[c * kStrip<Real> + v]);
        }
      }
      copy_strips(&strip[j * kStrip<Real>], kStrip<Real>, end - i, last - j, p.y + j * p.rows + i,
                  p.rows);
    }
  }
}

template <typename Real>
void divide_all_rows(const ThinProduct<Real>& p) {
  const auto minus = allocate<Real>(p.width * round_up(p.width, kBroadcasts));
  for (size_t j = 0; j < p.width; ++j) {
    Real* column = &minus[(j - j % kBroadcasts) * p.width + j % kBroadcasts];
    for (size_t k = 0; k < j; ++k) column[k * kBroadcasts] = -p.x[j * p.width + k];
    column[j * kBroadcasts] = 1 / p.x[j * p.width + j];
  }
  parallel_pieces(p.rows, round_up(std::max<size_t>(240, p.rows / 64), kStrip<Real>),
                  [&](size_t begin, size_t end) { divide_rows(p, minus.get(), begin, end); });
}

void run_thin_product(const InEitherPrecision<ThinProduct>& operands) {
  std::visit([](const auto& one) { multiply_all_rows(one); }, operands);
}

void run_divide_by_upper(const InEitherPrecision<ThinProduct>& operands) {
  std::visit([](const auto& one) { divide_all_rows(one); }, operands);
}

}  // namespace sketchlab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::simd {

HWY_EXPORT(run_thin_product);
HWY_EXPORT(run_divide_by_upper);

void thin_product(const InEitherPrecision<ThinProduct>& product) {
  HWY_DYNAMIC_DISPATCH(run_thin_product)(product);
}

void divide_by_upper(const InEitherPrecision<ThinProduct>& quotient) {
  HWY_DYNAMIC_DISPATCH(run_divide_by_upper)(quotient);
}

}  // namespace sketchlab::simd
#endif
