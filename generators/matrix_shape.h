#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

namespace sketchlab {

enum class Storage { kDense, kSparse, kOnDemand, kImplicit };

// What is known of a matrix before it is built: enough to plan a run.
struct MatrixShape {
  std::uint64_t rows = 0;
  std::uint64_t cols = 0;
  bool is_complex = false;
  Storage storage = Storage::kDense;
  bool svd_known = false;
  double bytes = 0;  // the most memory that building and holding it takes
  // Empty for a positive semidefinite matrix. Unset until that is known.
  std::optional<std::string> why_not_psd;

  [[nodiscard]] std::uint64_t shorter_side() const { return std::min(rows, cols); }
  [[nodiscard]] double entries() const {
    return static_cast<double>(rows) * static_cast<double>(cols);
  }
  [[nodiscard]] double scalar_bytes() const { return is_complex ? 16 : 8; }
  [[nodiscard]] double dense_bytes() const { return entries() * scalar_bytes(); }
  // One vector of each side.
  [[nodiscard]] double vector_pair_bytes() const {
    return static_cast<double>(rows + cols) * scalar_bytes();
  }
};

}  // namespace sketchlab
