// Consecutive blocks of Philox 4x32-10, one in each vector lane. A block is two words, and its
// counter is its index followed by `path`.
#pragma once

#include <cstdint>
#include <span>

namespace sketchlab::kernels {

struct PhiloxBlocks {
  std::uint64_t key;
  std::uint64_t path;
  std::uint64_t first;
};

// Their number must be a multiple of 32.
void philox_words(const PhiloxBlocks& blocks, std::span<std::uint64_t> words);

// Two from each block, by the Box-Muller transform.
void philox_normals(const PhiloxBlocks& blocks, std::span<double> values);

}  // namespace sketchlab::kernels
