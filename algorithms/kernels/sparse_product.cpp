#include "sketchlab/algorithms/kernels/sparse_product.h"

#include <algorithm>

#include "sketchlab/algorithms/core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/kernels/sparse_product.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sketchlab::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;

// Computes entries first .. of one row of Y, kVectors vectors at a time while they fit, and
// returns the first entry that is left.
template <size_t kVectors, typename Tag>
HWY_INLINE size_t sum_row(Tag d, const SparseProduct<double>& p, size_t row, size_t first) {
  const size_t lanes = hn::Lanes(d);
  for (; first + kVectors * lanes <= p.width; first += kVectors * lanes) {
    hn::Vec<Tag> sum[kVectors];
#pragma GCC unroll 8
    for (auto& entry : sum) entry = hn::Zero(d);
    for (size_t e = p.starts[row]; e < p.starts[row + 1]; ++e) {
      const auto value = hn::Set(d, p.values[e]);
      const double* x = p.x + p.columns[e] * p.width + first;
#pragma GCC unroll 8
      for (size_t v = 0; v < kVectors; ++v) {
        sum[v] = hn::MulAdd(value, hn::LoadU(d, x + v * lanes), sum[v]);
      }
    }
#pragma GCC unroll 8
    for (size_t v = 0; v < kVectors; ++v) {
      hn::StoreU(sum[v], d, p.y + row * p.width + first + v * lanes);
    }
  }
  return first;
}

void sum_rows(const SparseProduct<double>& p, size_t begin, size_t end) {
  const hn::ScalableTag<double> full;
  for (size_t row = begin; row < end; ++row) {
    size_t first = sum_row<8>(full, p, row, 0);
    first = sum_row<4>(full, p, row, first);
    first = sum_row<2>(full, p, row, first);
    first = sum_row<1>(full, p, row, first);
    sum_row<1>(hn::CappedTag<double, 1>(), p, row, first);
  }
}

}  // namespace sketchlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::kernels {
namespace {

// Rows that hold about 2^17 multiplications.
template <typename Scalar>
std::size_t rows_per_piece(const SparseProduct<Scalar>& p) {
  return 1 + (p.rows << 17) / (1 + (p.starts[p.rows] + p.rows) * p.width);
}

}  // namespace

HWY_EXPORT(sum_rows);

void sparse_product(const SparseProduct<double>& product) {
  parallel_pieces(product.rows, rows_per_piece(product), [&](std::size_t begin, std::size_t end) {
    HWY_DYNAMIC_DISPATCH(sum_rows)(product, begin, end);
  });
}

void sparse_product(const SparseProduct<std::complex<double>>& product) {
  parallel_pieces(product.rows, rows_per_piece(product), [&](std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row) {
      std::complex<double>* y = product.y + row * product.width;
      std::fill_n(y, product.width, 0.0);
      for (std::size_t e = product.starts[row]; e < product.starts[row + 1]; ++e) {
        const std::complex<double>* x = product.x + product.columns[e] * product.width;
        for (std::size_t j = 0; j < product.width; ++j) y[j] += product.values[e] * x[j];
      }
    }
  });
}

}  // namespace sketchlab::kernels
#endif
