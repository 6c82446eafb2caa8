// The cells of a table as numbers, with either decimal mark.
#pragma once

#include <optional>
#include <string_view>

namespace sketchlab {

// Empty, or a word such as NA.
bool is_missing_cell(std::string_view cell);

// The other mark may group thousands. "1,234" could be either, so it counts only if `settled`.
std::optional<double> parse_cell(std::string_view cell, char decimal, bool settled);

// With some decimal mark, and not missing.
bool is_number_cell(std::string_view cell);

// '.' or ',' if the cell is a number with that decimal mark only; otherwise 0.
char evident_decimal(std::string_view cell);

}  // namespace sketchlab
