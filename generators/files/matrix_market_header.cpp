#include "sketchlab/generators/files/matrix_market_header.h"

#include "sketchlab/support/declaration.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

std::string banner_word(const TokenLines& lines, std::size_t token, const char* what,
                        const std::vector<std::string>& allowed) {
  if (token >= lines.tokens().size()) {
    lines.fail(token, fmt::format("the banner lacks the {}: {}", what, list_alternatives(allowed)));
  }
  std::string word = lowercase(lines.tokens()[token]);
  if (std::ranges::find(allowed, word) == allowed.end()) {
    lines.fail(token, fmt::format("the {} must be {}, not {}", what, list_alternatives(allowed),
                                  quote(lines.tokens()[token])));
  }
  return word;
}

MarketHeader read_banner(TokenLines& lines) {
  if (!lines.next() || !is_market_banner(lines.tokens()[0])) {
    lines.fail(0,
               "a Matrix Market file must start with %%MatrixMarket; 'format' can name another "
               "kind of file");
  }
  MarketHeader header{
      .is_vector = banner_word(lines, 1, "object", {"matrix", "vector"}) == "vector",
      .is_coordinate = banner_word(lines, 2, "format", {"coordinate", "array"}) == "coordinate",
      .field = banner_word(lines, 3, "field",
                           {"real", "double", "integer", "unsigned-integer", "complex", "pattern"}),
      .symmetry = banner_word(lines, 4, "symmetry",
                              {"general", "symmetric", "skew-symmetric", "hermitian"})};
  if (header.is_vector && !header.is_general()) lines.fail(4, "a vector has no symmetry");
  if (header.field == "pattern" && !header.is_coordinate) {
    lines.fail(3, "a pattern needs the coordinate format");
  }
  return header;
}

}  // namespace

bool is_market_banner(std::string_view text) {
  return text.starts_with('%') &&
         lowercase(text.substr(text.starts_with("%%") ? 2 : 1, 12)) == "matrixmarket";
}

MarketHeader read_market_header(TokenLines& lines) {
  constexpr auto kMost = static_cast<std::int64_t>(kLargestDimension);
  MarketHeader header = read_banner(lines);
  if (!lines.next_without('%')) lines.fail(0, "the file ends before the line of sizes");
  const std::size_t sizes = (header.is_vector ? 1 : 2) + (header.is_coordinate ? 1 : 0);
  if (lines.tokens().size() != sizes) {
    lines.fail(sizes, fmt::format("the line of sizes needs {} numbers, and has {}", sizes,
                                  lines.tokens().size()));
  }
  header.rows = lines.integer(0, "number of rows", 1, kMost);
  header.cols = header.is_vector ? 1 : lines.integer(1, "number of columns", 1, kMost);
  if (!header.is_general() && header.rows != header.cols) {
    lines.fail(0, fmt::format("a {} matrix must be square, not {} x {}", header.symmetry,
                              header.rows, header.cols));
  }
  if (header.is_coordinate) {
    header.entries = lines.integer(sizes - 1, "number of entries", 0, INT64_MAX);
  } else if (header.is_general()) {
    header.entries = header.rows * header.cols;
  } else {
    header.entries = header.rows * (header.is_skew() ? header.rows - 1 : header.rows + 1) / 2;
  }
  // The shortest entry is a digit and a line end.
  lines.require_promised(header.entries, (lines.bytes_left() + 1) / 2, "entries");
  return header;
}

}  // namespace sketchlab
