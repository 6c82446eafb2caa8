#pragma once

#include <cstdint>
#include <string>

#include "sketchlab/generators/test_matrix.h"
#include "sketchlab/support/token_lines.h"

namespace sketchlab {

struct MarketHeader {
  bool is_vector = false;
  bool is_coordinate = false;
  std::string field;     // real, double, integer, unsigned-integer, complex or pattern
  std::string symmetry;  // general, symmetric, skew-symmetric or hermitian
  std::uint64_t rows = 0;
  std::uint64_t cols = 0;
  std::uint64_t entries = 0;  // lines of data

  [[nodiscard]] bool is_general() const { return symmetry == "general"; }
  [[nodiscard]] bool is_skew() const { return symmetry == "skew-symmetric"; }
  [[nodiscard]] std::size_t index_tokens() const { return !is_coordinate ? 0 : is_vector ? 1 : 2; }
  [[nodiscard]] std::size_t value_tokens() const {
    return field == "pattern" ? 0 : field == "complex" ? 2 : 1;
  }
};

// Reads the banner and the size line, and checks that the file can hold that much.
MarketHeader read_market_header(TokenLines& lines);

// Some programs write it with one %.
bool is_market_banner(std::string_view text);

void write_matrix_market(const std::filesystem::path& path, const TestMatrix& matrix);

}  // namespace sketchlab
