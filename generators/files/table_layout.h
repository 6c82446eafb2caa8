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
  std::size_t first_row = 0;         // all records from this one on are data
  std::vector<std::size_t> columns;  // the positions to read
  std::vector<std::string> names;    // of all positions; empty without a header
  std::vector<std::string> notes;    // what is left out
};

// Also checks that all rows have one length.
TableLayout find_layout(const TableText& source, const Records& records, char delimiter,
                        const TableOptions& options);

}  // namespace sketchlab
