#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/generators/files/matrix_market_header.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

struct MarketPlace {
  Index row = 0;
  Index column = 0;
};

double read_market_real(const TokenLines& lines, std::size_t token, MarketPlace place) {
  const std::string_view text = lines.tokens()[token];
  const auto value = parse_real(text);
  if (value && std::isfinite(*value)) return *value;
  lines.fail(token, fmt::format("the entry in row {}, column {} must be a finite number, not {}",
                                place.row + 1, place.column + 1, quote(text)));
}

Complex read_market_value(const TokenLines& lines, const MarketHeader& header, MarketPlace place) {
  const std::size_t first = header.index_tokens();
  if (lines.tokens().size() == first) return 1;
  return {read_market_real(lines, first, place),
          header.field == "complex" ? read_market_real(lines, first + 1, place) : 0};
}

MarketPlace read_market_place(const TokenLines& lines, const MarketHeader& header) {
  const auto index = [&](std::size_t token, const char* what, Index size) {
    return lines.integer(token, what, 1, static_cast<std::int64_t>(size)) - 1;
  };
  return {index(0, "row", header.rows), header.is_vector ? 0 : index(1, "column", header.cols)};
}

void read_market_entries(TokenLines& lines, const MarketHeader& header, StoredMatrix& stored) {
  const bool general = header.is_general();
  const bool skew = header.is_skew();
  const Symmetry symmetry = general                          ? Symmetry::kGeneral
                            : skew                           ? Symmetry::kSkew
                            : header.symmetry == "hermitian" ? Symmetry::kHermitian
                                                             : Symmetry::kSymmetric;
  const std::size_t tokens = header.index_tokens() + header.value_tokens();
  // An array lists whole columns, or with a symmetry their parts from the diagonal down.
  const auto top = [&](Index column) { return general ? 0 : column + (skew ? 1 : 0); };
  MarketPlace place{top(0), 0};
  for (Index entry = 0; entry < header.entries; ++entry) {
    if (!lines.next_without('%')) {
      lines.fail(0, fmt::format("the file ends after {} of {} entries", entry, header.entries));
    }
    if (lines.tokens().size() != tokens) {
      lines.fail(tokens, fmt::format("an entry needs {} numbers, and this has {}", tokens,
                                     lines.tokens().size()));
    }
    if (header.is_coordinate) place = read_market_place(lines, header);
    try {
      stored.add(place.row, place.column, read_market_value(lines, header, place), symmetry);
    } catch (const InvalidArgument& error) {
      lines.fail(0, error.what());
    }
    if (++place.row == header.rows) place = {top(place.column + 1), place.column + 1};
  }
  if (lines.next_without('%')) {
    lines.fail(0, fmt::format("more entries than the {} that the header gives", header.entries));
  }
}

TestMatrix read_matrix_market(MatrixFile& file, const Arguments& /*keys*/) {
  TokenLines lines(file.text(), file.path);
  const MarketHeader header = read_market_header(lines);
  StoredMatrix stored = StoredMatrix::with_room(
      {header.rows, header.cols, header.field == "complex", header.is_coordinate},
      header.is_coordinate ? header.entries * (header.is_general() ? 1 : 2) : 0);
  read_market_entries(lines, header, stored);
  if (!header.is_general()) require_one_triangle(stored, "write 'general' in the banner");
  stored.note = fmt::format("Matrix Market {} {} {}, {} entries listed",
                            header.is_coordinate ? "coordinate" : "array", header.field,
                            header.symmetry, header.entries);
  return to_test_matrix(std::move(stored));
}

bool is_matrix_market(MatrixFile& file, const Arguments& /*keys*/) {
  TokenLines lines(file.head_text(), "");
  return file.is_named(".mtx") || (lines.next() && is_market_banner(lines.tokens()[0]));
}

}  // namespace

FileFormat matrix_market_format() {
  return {.key = "matrix_market",
          .name = "Matrix Market",
          .clue = Clue::kText,
          .recognises = is_matrix_market,
          .read = read_matrix_market,
          .extension = ".mtx",
          .write = write_matrix_market};
}

}  // namespace sketchlab
