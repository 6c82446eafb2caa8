// Wherever a key such as `rhs` or `weights` takes a file, a path stands for the entry {file: PATH}.
// These throw ArgumentError.
#pragma once

#include "sketchlab/generators/test_matrix.h"
#include "sketchlab/support/arguments.h"

namespace sketchlab {

NestedEntry entry_under(const Arguments& arguments, const std::string& parameter);

// With the notes that a run prints before it starts.
MatrixShape nested_shape(const Arguments& arguments, const std::string& parameter);

// The real matrix.
arma::mat dense_argument(const Arguments& arguments, const std::string& parameter);

// Advice that names a key would go wrong beside a plain path, so this adds where that key belongs.
std::string with_place_of_keys(const std::string& advice, const Arguments& arguments,
                               const std::string& parameter);

struct Weights {
  std::vector<double> values;  // finite, not negative and not all zero
  std::vector<std::string> notes;
};

// From one row or one column.
Weights read_weights(const Arguments& arguments, const std::string& parameter);

}  // namespace sketchlab
