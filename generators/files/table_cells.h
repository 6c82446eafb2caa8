// The cells of a table as numbers, with either decimal mark.
#pragma once

#include <complex>
#include <optional>
#include <string_view>

namespace sketchlab {

// Empty, or a word such as NA.
bool is_missing_cell(std::string_view cell);

struct CellRules {
  char decimal = '.';
  // The other mark may group thousands. "1,234" could be either, so it counts only then.
  bool is_settled = false;
  bool takes_amounts = false;
};

// A real or complex number, true or false, or if the rules say so an amount.
std::optional<std::complex<double>> parse_cell(std::string_view cell, const CellRules& rules);

// Only the first of the three kinds of number could not also be a column's name.
enum class CellKind {
  kMissing,
  kWord,
  kNumber,
  kSymbol,  // True, False, or an imaginary number such as 2i
  kAmount,  // such as 10% or $3.50
};

// With some decimal mark.
CellKind kind_of_cell(std::string_view cell);

inline bool is_number_cell(std::string_view cell) {
  return kind_of_cell(cell) >= CellKind::kNumber;
}

inline bool is_plain_number(std::string_view cell) {
  return kind_of_cell(cell) == CellKind::kNumber;
}
inline bool is_word(std::string_view cell) { return kind_of_cell(cell) == CellKind::kWord; }

// As 1.5abc and 10kg do.
inline bool starts_like_number(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("+-.");
  return first != std::string_view::npos && cell[first] >= '0' && cell[first] <= '9';
}

// '.' or ',' if the cell is a number with that decimal mark only; otherwise 0.
char evident_decimal(std::string_view cell);

}  // namespace sketchlab
