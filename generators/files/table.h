// CSV, TSV and other delimited text. What a file leaves open is found from its content; where that
// is ambiguous, the error names the option that settles it.
#pragma once

#include <optional>

#include "sketchlab/generators/test_matrix.h"
#include "sketchlab/support/arguments.h"

namespace sketchlab {

enum class Missing { kRefuse, kMean, kDrop };

struct TableOptions {
  std::optional<bool> header;
  std::optional<bool> row_names;
  char delimiter = 0;
  char decimal = 0;
  std::vector<std::string> columns;  // names, numbers from 1, or ranges such as 2-9
  Missing missing = Missing::kRefuse;
  bool takes_amounts = false;
  bool is_format_given = false;
};

std::vector<Parameter> table_parameters();
TableOptions table_options(const Arguments& arguments);

// Whether the entry has one of those, and so is meant as a table.
bool has_table_key(const Arguments& arguments);

// Attached to a table that has a header.
struct ColumnNames {
  std::vector<std::string> names;
};

// The position of a column that is given by its number from 1, or else by its name. Throws
// InputError unless there is exactly one.
std::size_t find_column(const std::string& word, const std::vector<std::string>& names,
                        std::size_t count);

}  // namespace sketchlab
