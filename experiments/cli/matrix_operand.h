// For the commands whose operand is a matrix file, with the keys of a file as options.
#pragma once

#include "sketchlab/experiments/cli/command.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {

// A key that is false unless given becomes a flag.
std::vector<Option> file_options();

struct MatrixOperand {
  TestMatrix matrix;  // with its transforms
  MatrixShape shape;
  std::vector<std::string> reading;   // how the file was read
  std::vector<std::string> cautions;  // what of it was left out or filled in
};

MatrixOperand read_matrix_operand(const Invocation& invocation);

}  // namespace sketchlab
