#include "sketchlab/algorithms/simd/simd.h"

#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sketchlab/algorithms/simd/philox.cpp"
#include <hwy/foreach_target.h>
// Only after that may a Highway header come.
#include <hwy/contrib/math/math-inl.h>

#include "sketchlab/algorithms/simd/vector_tools-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sketchlab::simd::HWY_NAMESPACE {

using WordTag = hn::RebindToUnsigned<Tag<double>>;
using Words = hn::Vec<WordTag>;

// The low half of each lane, times the factor.
HWY_INLINE Words wide_product(Words x, std::uint32_t factor) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(WordTag(), (hn::GetLane(x) & 0xFFFFFFFF) * factor);
#else
  const hn::Repartition<std::uint32_t, WordTag> halves;
  return hn::MulEven(hn::BitCast(halves, x), hn::Set(halves, factor));
#endif
}

HWY_INLINE Words join(Words low, Words high) {
  return hn::Or(hn::And(low, hn::Set(WordTag(), 0xFFFFFFFF)), hn::ShiftLeft<32>(high));
}

// The four parts of a counter are the low halves of four vectors; the high halves do not matter.
// Two sets of them hide each other's latency.
void fill_words(const PhiloxBlocks& blocks, std::span<std::uint64_t> words) {
  const WordTag d;
  for (size_t i = 0; i < words.size(); i += 4 * kLanes<double>) {
    Words parts[2][4];
#pragma GCC unroll 2
    for (size_t set = 0; set < 2; ++set) {
      Words* c = parts[set];
      c[0] = hn::Add(hn::Iota(d, 0), hn::Set(d, blocks.first + i / 2 + set * kLanes<double>));
      c[1] = hn::ShiftRight<32>(c[0]);
      c[2] = hn::Set(d, blocks.path);
      c[3] = hn::ShiftRight<32>(c[2]);
    }
#pragma GCC unroll 10
    for (std::uint64_t round = 0; round < 10; ++round) {
      const Words first_key = hn::Set(d, blocks.key + round * 0x9E3779B9);
      const Words second_key = hn::Set(d, (blocks.key >> 32) + round * 0xBB67AE85);
#pragma GCC unroll 2
      for (Words* c : parts) {
        const Words first = wide_product(c[0], 0xD2511F53);
        const Words second = wide_product(c[2], 0xCD9E8D57);
        c[0] = hn::Xor(hn::ShiftRight<32>(second), hn::Xor(c[1], first_key));
        c[2] = hn::Xor(hn::ShiftRight<32>(first), hn::Xor(c[3], second_key));
        c[1] = second;
        c[3] = first;
      }
    }
#pragma GCC unroll 2
    for (size_t set = 0; set < 2; ++set) {
      const Words* c = parts[set];
      hn::StoreInterleaved2(join(c[0], c[1]), join(c[2], c[3]), d,
                            &words[i + 2 * set * kLanes<double>]);
    }
  }
}

// The top 52 bits make a number from 1 to 2, and the subtraction is exact.
HWY_INLINE hn::Vec<Tag<double>> unit_interval(Words word) {
  const Words one = hn::BitCast(WordTag(), hn::Set(Tag<double>(), 1));
  return hn::Sub(hn::BitCast(Tag<double>(), hn::Or(hn::ShiftRight<12>(word), one)),
                 hn::Set(Tag<double>(), 1 - 0x1p-53));
}

// Short loops let the processor overlap the long chains of their steps.
void fill_normals(const PhiloxBlocks& blocks, std::span<double> values) {
  constexpr size_t kBatch = 256;
  const Tag<double> d;
  HWY_ALIGN std::uint64_t words[kBatch];
  HWY_ALIGN double pairs[kBatch];
  for (size_t done = 0; done < values.size(); done += kBatch) {
    const size_t count = std::min(kBatch, values.size() - done);
    fill_words({blocks.key, blocks.path, blocks.first + done / 2}, {words, round_up(count, 32)});
    for (size_t i = 0; i < count; i += 2 * kLanes<double>) {
      Words first;
      Words second;
      hn::LoadInterleaved2(WordTag(), words + i, first, second);
      hn::Store(hn::Log(d, unit_interval(first)), d, pairs + i);
      hn::Store(hn::Mul(hn::Set(d, 2 * std::numbers::pi), unit_interval(second)), d,
                pairs + i + kLanes<double>);
    }
    for (size_t i = 0; i < count; i += 2 * kLanes<double>) {
      const auto radius = hn::Sqrt(hn::Mul(hn::Set(d, -2), hn::Load(d, pairs + i)));
      const auto angle = hn::Load(d, pairs + i + kLanes<double>);
      hn::StoreInterleaved2(hn::Mul(radius, hn::Cos(d, angle)), hn::Mul(radius, hn::Sin(d, angle)),
                            d, pairs + i);
    }
    std::copy_n(pairs, count, &values[done]);
  }
}

}  // namespace sketchlab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sketchlab::simd {

HWY_EXPORT(fill_words);
HWY_EXPORT(fill_normals);

void philox_words(const PhiloxBlocks& blocks, std::span<std::uint64_t> words) {
  HWY_DYNAMIC_DISPATCH(fill_words)(blocks, words);
}

void philox_normals(const PhiloxBlocks& blocks, std::span<double> values) {
  HWY_DYNAMIC_DISPATCH(fill_normals)(blocks, values);
}

}  // namespace sketchlab::simd
#endif
