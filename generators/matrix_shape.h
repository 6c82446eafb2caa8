#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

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
  double psd_shift = 0;  // of one that is psd only to its stored precision; see psd_input
  std::vector<std::string> populations;  // the names, for labelled genotypes
  // Empty for a log or coulomb kernel on one set of points in the plane. Unset unless a task asks.
  std::optional<std::string> why_not_planar;
  bool has_response = false;

  // These serve only while a run is planned from the inputs themselves.
  std::uint64_t right_cols = 0;  // of the other factor in a product
  std::vector<std::string> column_names;
  std::vector<std::size_t> column_positions;  // in a table's file
  std::vector<std::string> notes;             // for the user, before the run

  bool is_gaussian_kernel = false;  // on one set of points, neither weighted nor transformed

  [[nodiscard]] bool is_exactly_psd() const { return why_not_psd == "" && psd_shift == 0; }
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
