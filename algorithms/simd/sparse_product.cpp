#include "sketchlab/algorithms/simd/simd.h"

#include <algorithm>
#include <bit>
#include <vector>

#include "sketchlab/algorithms/threads/loops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/simd/sparse_product.cpp"
#include <hwy/foreach_target.h>

#include "sketchlab/algorithms/simd/vector_tools-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::simd::HWY_NAMESPACE {

constexpr size_t kMostVectors = 8;

// One row of A times `count` vectors of each row of X. Those lie anywhere, so they are fetched
// early.
template <size_t kCount, typename D, typename Real>
HWY_INLINE void sum_row(D d, size_t count, const SparseProduct<Real>& p, size_t row, const Real* x,
                        Real* y) {
  if constexpr (kCount > 1) {
    if (count < kCount) return sum_row<kCount - 1>(d, count, p, row, x, y);
  }
  constexpr size_t kEntriesAhead = kCount > 2 ? 16 : 32;
  constexpr size_t kStep = hn::MaxLanes(D());
  const size_t last = p.starts[p.rows] - 1;
  hn::Vec<D> sum[kCount];
#pragma GCC unroll 8
  for (auto& entry : sum) entry = hn::Zero(d);
  for (size_t e = p.starts[row]; e < p.starts[row + 1]; ++e) {
    const Real* ahead = x + p.columns[std::min(e + kEntriesAhead, last)] * p.width;
#pragma GCC unroll 8
    for (size_t i = 0; i < kCount * kStep; i += kLine<Real>) __builtin_prefetch(ahead + i);
    const auto value = hn::Set(d, p.values[e]);
    const Real* term = x + p.columns[e] * p.width;
#pragma GCC unroll 8
    for (size_t v = 0; v < kCount; ++v)
      sum[v] = hn::MulAdd(value, hn::LoadU(d, term + v * kStep), sum[v]);
  }
#pragma GCC unroll 8
  for (size_t v = 0; v < kCount; ++v) hn::StoreU(sum[v], d, y + v * kStep);
}

// X and y are row-major, and y starts at row `begin`.
template <typename Real>
void sum_rows(const SparseProduct<Real>& p, size_t begin, size_t end, Real* y) {
  for (size_t row = begin; row < end; ++row, y += p.width) {
    size_t j = 0;
    for (size_t count = 0; j + kLanes<Real> <= p.width; j += count * kLanes<Real>) {
      count = std::min(kMostVectors, (p.width - j) / kLanes<Real>);
      sum_row<kMostVectors>(Tag<Real>(), count, p, row, p.x + j, y + j);
    }
    if (j < p.width)
      sum_row<kLanes<Real>>(hn::CappedTag<Real, 1>(), p.width - j, p, row, p.x + j, y + j);
  }
}

// With a single vector there are no lanes to fill, and two sums hide each other's latency.
template <typename Real>
void sum_rows_of_vector(const SparseProduct<Real>& p, size_t begin, size_t end) {
  constexpr size_t kEntriesAhead = 32;
  const size_t last = p.starts[p.rows] - 1;
  const auto term = [&](size_t e) {
    __builtin_prefetch(p.x + p.columns[std::min(e + kEntriesAhead, last)]);
    return p.values[e] * p.x[p.columns[e]];
  };
  for (size_t row = begin; row < end; ++row) {
    Real even = 0;
    Real odd = 0;
    size_t e = p.starts[row];
    for (; e + 1 < p.starts[row + 1]; e += 2) {
      even += term(e);
      odd += term(e + 1);
    }
    p.y[row] = e < p.starts[row + 1] ? even + odd + term(e) : even + odd;
  }
}

// Rows that hold about 2^18 multiplications, in whole cache lines of a column-major Y.
template <typename Real>
size_t rows_per_piece(const SparseProduct<Real>& p) {
  return 8 + 8 * ((p.rows << 15) / (1 + (p.starts[p.rows] + p.rows) * p.width));
}

// Those columns of X as the rows of `panel`, filled up with zeros to `width`.
template <typename Real>
void pack_columns(const SparseProduct<Real>& p, size_t first, size_t count, Real* panel,
                  size_t width) {
  parallel_pieces(p.depth, 512, [&](size_t begin, size_t end) {
    if (count < width) std::fill(panel + begin * width, panel + end * width, Real(0));
    transpose_block(p.x + first * p.depth + begin, p.depth, end - begin, count,
                    panel + begin * width, width);
  });
}

template <typename Real>
void multiply_by_rows(const SparseProduct<Real>& p) {
  parallel_pieces(p.rows, rows_per_piece(p), [&](size_t begin, size_t end) {
    sum_rows(p, begin, end, p.y + begin * p.width);
  });
}

template <typename Real>
void multiply_by_columns(const SparseProduct<Real>& p) {
  if (p.width == 1) {
    return parallel_pieces(p.rows, rows_per_piece(p),
                           [&](size_t begin, size_t end) { sum_rows_of_vector(p, begin, end); });
  }
  constexpr size_t kLongestWide = 1 << 16;  // a panel of 32 columns then takes 16 MB
  const size_t most =
      std::min<size_t>(kMostVectors * kLanes<Real>, p.depth > kLongestWide ? 16 : 32);
  const size_t together = round_up(parts(p.width, parts(p.width, most)), kLanes<Real>);
  const auto memory = allocate<Real>(p.depth * together);
  for (size_t first = 0; first < p.width; first += together) {
    const size_t count = std::min(together, p.width - first);
    SparseProduct<Real> panel = p;
    panel.x = memory.get();
    panel.width = round_up(count, kLanes<Real>);
    pack_columns(p, first, count, memory.get(), panel.width);
    parallel_pieces(p.rows, rows_per_piece(panel), [&](size_t begin, size_t end) {
      constexpr size_t kRows = 64;
      HWY_ALIGN Real block[kRows * 32];
      for (size_t row = begin; row < end; row += kRows) {
        const size_t rows = std::min(kRows, end - row);
        sum_rows(panel, row, row + rows, block);
        transpose_block(block, panel.width, count, rows, p.y + first * p.rows + row, p.rows);
      }
    });
  }
}

void run_by_rows(const InEitherPrecision<SparseProduct>& operands) {
  std::visit([](const auto& one) { multiply_by_rows(one); }, operands);
}

void run_by_columns(const InEitherPrecision<SparseProduct>& operands) {
  std::visit([](const auto& one) { multiply_by_columns(one); }, operands);
}

// sums += a^T (a X) over the rows a, for a row-major X of one cache line.
void add_normal_rows(const SparseProduct<double>& p, size_t begin, size_t end, double* sums) {
  constexpr size_t kEntriesAhead = 32;
  const Tag<double> d;
  const size_t last = p.starts[p.rows] - 1;
  for (size_t row = begin; row < end; ++row) {
    HWY_ALIGN double image[kLine<double>];
    sum_row<kLine<double> / kLanes<double>>(d, kLine<double> / kLanes<double>, p, row, p.x, image);
    for (size_t e = p.starts[row]; e < p.starts[row + 1]; ++e) {
      __builtin_prefetch(sums + p.columns[std::min(e + kEntriesAhead, last)] * kLine<double>, 1);
      double* sum = sums + p.columns[e] * kLine<double>;
#pragma GCC unroll 8
      for (size_t i = 0; i < kLine<double>; i += kLanes<double>) {
        hn::Store(hn::MulAdd(hn::Set(d, p.values[e]), hn::Load(d, image + i), hn::Load(d, sum + i)),
                  d, sum + i);
      }
    }
  }
}

// Each share of the entries has its own sums, which must stay small beside it.
void run_normal(const SparseProduct<double>& p) {
  const size_t entries = p.starts[p.rows];
  const size_t size = p.depth * kLine<double>;
  const size_t shares = std::bit_floor(std::clamp<size_t>(entries / (2 * size + 8192), 2, 32));
  const auto first_row = [&](size_t share) {
    return std::lower_bound(p.starts, p.starts + p.rows, entries * share / shares) - p.starts;
  };
  const auto memory = allocate<double>((1 + shares) * size);
  double* sums = memory.get() + size;
  SparseProduct<double> panel = p;
  panel.x = memory.get();
  panel.width = kLine<double>;
  for (size_t first = 0; first < p.width; first += kLine<double>) {
    const size_t count = std::min(kLine<double>, p.width - first);
    pack_columns(p, first, count, memory.get(), kLine<double>);
    parallel_for(shares, [&](size_t share) {
      std::fill_n(sums + share * size, size, 0.0);
      add_normal_rows(panel, first_row(share), first_row(share + 1), sums + share * size);
    });
    parallel_pieces(p.depth, 512, [&](size_t begin, size_t end) {
      for (size_t share = 1; share < shares; ++share) {
        for (size_t i = begin * kLine<double>; i < end * kLine<double>; ++i)
          sums[i] += sums[share * size + i];
      }
      transpose_block(sums + begin * kLine<double>, kLine<double>, count, end - begin,
                      p.y + first * p.depth + begin, p.depth);
    });
  }
}

}  // namespace sketchlab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::simd {

HWY_EXPORT(run_by_rows);
HWY_EXPORT(run_by_columns);
HWY_EXPORT(run_normal);

void sparse_product_by_rows(const InEitherPrecision<SparseProduct>& product) {
  HWY_DYNAMIC_DISPATCH(run_by_rows)(product);
}

void sparse_product(const InEitherPrecision<SparseProduct>& product) {
  HWY_DYNAMIC_DISPATCH(run_by_columns)(product);
}

void sparse_normal_product(const SparseProduct<double>& product) {
  HWY_DYNAMIC_DISPATCH(run_normal)(product);
}

void sparse_product(const SparseProduct<std::complex<double>>& p) {
  std::vector<std::complex<double>> by_rows(p.depth * p.width);
  parallel_pieces(p.depth, 512, [&](std::size_t begin, std::size_t end) {
    for (std::size_t j = 0; j < p.width; ++j) {
      for (std::size_t i = begin; i < end; ++i) by_rows[i * p.width + j] = p.x[j * p.depth + i];
    }
  });
  parallel_pieces(p.rows, 256, [&](std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row) {
      for (std::size_t j = 0; j < p.width; ++j) p.y[j * p.rows + row] = 0;
      for (std::size_t e = p.starts[row]; e < p.starts[row + 1]; ++e) {
        const std::complex<double>* x = &by_rows[p.columns[e] * p.width];
        for (std::size_t j = 0; j < p.width; ++j) p.y[j * p.rows + row] += p.values[e] * x[j];
      }
    }
  });
}

}  // namespace sketchlab::simd
#endif
