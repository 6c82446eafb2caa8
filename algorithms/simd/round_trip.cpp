#include "sketchlab/algorithms/simd/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/simd/round_trip.cpp"
#include <hwy/foreach_target.h>

#include "sketchlab/algorithms/simd/vector_tools-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::simd::HWY_NAMESPACE {

// One column of two blocks of rows. `kept` has that of the block before, whose image is finished;
// it gives its dot product, and makes room for the column of the new block.
template <typename Real>
HWY_INLINE Real exchange_column(const Real* HWY_RESTRICT column, const Real* ahead, Real x,
                                size_t height, Real* HWY_RESTRICT kept,
                                const Real* HWY_RESTRICT finished, Real* HWY_RESTRICT image) {
  const Tag<Real> d;
  hn::Vec<Tag<Real>> sums[2] = {hn::Zero(d), hn::Zero(d)};
  for (size_t line = 0; line < height; line += 2 * kLine<Real>) {
    prefetch(ahead + line, 2 * kLine<Real>);
#pragma GCC unroll 16
    for (size_t v = 0; v < 2 * kLine<Real> / kLanes<Real>; ++v) {
      const size_t i = line + v * kLanes<Real>;
      const auto entries = hn::LoadU(d, column + i);
      sums[v % 2] = hn::MulAdd(hn::Load(d, kept + i), hn::Load(d, finished + i), sums[v % 2]);
      hn::Store(entries, d, kept + i);
      hn::Store(hn::MulAdd(entries, hn::Set(d, x), hn::Load(d, image + i)), d, image + i);
    }
  }
  return hn::GetLane(hn::SumOfLanes(d, hn::Add(sums[0], sums[1])));
}

template <typename Real>
void there_and_back(const RoundTripRows<Real>& p) {
  constexpr size_t kEntriesAhead = 1024;
  const size_t height = round_up(
      std::min(p.rows, std::clamp<size_t>(kResident<Real> / p.cols, 128, 1024)), 2 * kLine<Real>);
  const size_t ahead = parts(kEntriesAhead, height);
  const size_t size = (p.cols + 3) * height;
  const auto memory = allocate<Real>(size);
  std::fill_n(memory.get(), size, Real(0));
  Real* finished = &memory[p.cols * height];
  Real* image = finished + height;
  Real* padded = image + height;
  std::fill_n(p.back, p.cols, Real(0));
  // The last round has no new rows, and only empties what is kept.
  for (size_t top = 0; top < p.rows + height; top += height) {
    const size_t first = std::min(top, p.rows);
    const size_t rows = std::min(height, p.rows - first);
    std::fill(std::copy_n(p.there + first, rows, image), image + height, Real(0));
    std::fill_n(padded, height, Real(0));
    for (size_t j = 0; j < p.cols; ++j) {
      const Real* column = p.a + j * p.stride + first;
      const size_t next = j + ahead;
      const Real* later = p.a + next % p.cols * p.stride + first + next / p.cols * height;
      if (rows < height) std::copy_n(column, rows, padded);
      p.back[j] += exchange_column(rows < height ? padded : column, later, p.x[j], height,
                                   &memory[j * height], finished, image);
    }
    std::copy_n(image, rows, p.there + first);
    std::swap(finished, image);
  }
}

void run_round_trip(const InEitherPrecision<RoundTripRows>& operands) {
  std::visit([](const auto& one) { there_and_back(one); }, operands);
}

}  // namespace sketchlab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::simd {

HWY_EXPORT(run_round_trip);

void round_trip(const InEitherPrecision<RoundTripRows>& rows) {
  HWY_DYNAMIC_DISPATCH(run_round_trip)(rows);
}

}  // namespace sketchlab::simd
#endif
