// Which records and columns of a table hold its numbers.
#pragma once

#include "sketchlab/generators/files/table.h"
#include "sketchlab/generators/files/table_records.h"

namespace sketchlab {

struct TableText {
  std::string_view text;
  std::string name;

  // Throws InputError at the line and column of that cell, which is a view of the text.
  [[noreturn]] void fail(std::string_view cell, const std::string& message) const;
};

struct TableLayout {
  std::size_t first_row = 0;          // all records from this one on are data
  std::vector<std::size_t> columns;   // the positions to read
  std::vector<std::string> names;     // of all positions; empty without a header
  std::vector<std::string> left_out;  // such as "a header row"
  std::vector<std::string> doubts;    // other readings, each with its key

  // "column 2", or "column 2 ('mass')"
  [[nodiscard]] std::string label(std::size_t position) const;
};

// Also checks that all rows have one length.
TableLayout find_layout(const TableText& source, const Records& records, char delimiter,
                        const TableOptions& options);

// Its last step, where the key `columns` is absent.
void choose_all_columns(const TableText& source, const Records& records,
                        const TableOptions& options, TableLayout& layout);

// Where the numbers themselves suggest that some are a header, an index or a graph's nodes.
std::vector<std::string> doubts_of_numbers(const arma::mat& a, const Records& records,
                                           const TableLayout& layout, const TableOptions& options);

std::vector<std::string> names_in(const Record& header);

// The positions under the key `columns`. Throws ArgumentError.
std::vector<std::size_t> given_columns(const TableOptions& options,
                                       const std::vector<std::string>& names, std::size_t width,
                                       const std::string& file);

}  // namespace sketchlab
