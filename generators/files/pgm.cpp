// Grey images, binary (P5) or plain (P2). The entries are the stored levels, top row first.
#include <fmt/core.h>

#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/generators/files/table.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

constexpr std::string_view kPgmBlanks = " \t\r\n\v\f";

// Takes the next word off `rest`, passing over blanks and comments. Empty at the end.
std::string_view next_pgm_word(std::string_view& rest) {
  const auto skip_to = [&](std::size_t at) { rest.remove_prefix(std::min(at, rest.size())); };
  skip_to(rest.find_first_not_of(kPgmBlanks));
  while (rest.starts_with('#')) {
    skip_to(rest.find_first_of("\r\n"));
    skip_to(rest.find_first_not_of(kPgmBlanks));
  }
  const std::string_view word = rest.substr(0, rest.find_first_of(" \t\r\n\v\f#"));
  skip_to(word.size());
  return word;
}

Index pgm_header_number(std::string_view& rest, const std::string& name, const char* what,
                        double most) {
  const std::string_view word = next_pgm_word(rest);
  const auto value = parse_integer(word);
  if (!value || *value < 1 || static_cast<double>(*value) > most) {
    throw InputError("{}: the {} must be an integer from 1 to {}, not {}", name, what, most,
                     quote(word));
  }
  return *value;
}

TestMatrix read_pgm(MatrixFile& file, const Arguments& /*keys*/) {
  const std::string_view bytes = file.bytes();
  const std::string name = file.path;
  const bool binary = bytes.starts_with("P5");
  if (!binary && !bytes.starts_with("P2"))
    throw InputError(name + ": a PGM file starts with P2 or P5");
  std::string_view rest = bytes.substr(2);
  const Index cols = pgm_header_number(rest, name, "width", kLargestDimension);
  const Index rows = pgm_header_number(rest, name, "height", kLargestDimension);
  const auto white =
      static_cast<std::int64_t>(pgm_header_number(rest, name, "largest level", 65535));
  const Index level_bytes = binary && white > 255 ? 2 : 1;
  const Index needed = rows * cols * level_bytes;
  // One blank ends the header. It is two bytes only if that is what makes the size fit.
  const bool windows_line_end = rest.starts_with("\r\n") && rest.size() == needed + 2;
  rest.remove_prefix(std::min<std::size_t>(rest.size(), windows_line_end ? 2 : 1));
  if (rest.size() < needed) {
    throw InputError("{}: the header promises {} x {} pixels, but only {} bytes follow", name, cols,
                     rows, rest.size());
  }
  require_readable({rows, cols});

  const auto next_level = [&]() -> std::int64_t {
    if (!binary) return parse_integer(next_pgm_word(rest)).value_or(-1);
    std::int64_t level = 0;
    for (Index b = 0; b < level_bytes; ++b)
      level = level << 8 | static_cast<unsigned char>(rest[b]);
    rest.remove_prefix(level_bytes);
    return level;
  };
  arma::mat a(rows, cols, arma::fill::none);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; ++j) {
      const std::int64_t level = next_level();
      if (level < 0 || level > white) {
        throw InputError("{}: the pixel in row {}, column {} is not a level from 0 to {}", name,
                         i + 1, j + 1, white);
      }
      a.at(i, j) = static_cast<double>(level);
    }
  }
  if (!next_pgm_word(rest).empty()) {
    throw InputError("{}: more data follows the {} x {} pixels", name, cols, rows);
  }
  return dense_test_matrix(std::move(a), fmt::format("PGM image, grey levels 0 to {}", white));
}

// P2 and P53 may also name a table's first column or row.
bool is_pgm(MatrixFile& file, const Arguments& keys) {
  std::string_view rest = file.head();
  const std::string_view kind = next_pgm_word(rest);
  if (!file.starts_with(kind) || (kind != "P2" && kind != "P5") || file.is_named(".csv") ||
      file.is_named(".tsv") || has_table_key(keys))
    return false;
  int sizes = 0;
  while (sizes < 3 && parse_integer(next_pgm_word(rest))) ++sizes;
  return sizes == 3 || file.is_named(".pgm");
}

}  // namespace

FileFormat pgm_format() {
  return {.key = "pgm", .name = "PGM", .recognises = is_pgm, .read = read_pgm};
}

}  // namespace sketchlab
