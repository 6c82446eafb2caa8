// Multiplies out one entry under `matrices`, with the matrices nested in it.
#pragma once

#include "sketchlab/experiments/config/node.h"
#include "sketchlab/experiments/tasks/registry.h"

namespace sketchlab {

struct MatrixRecipe {
  const Generator* generator;
  Arguments arguments;  // the generator's, and then the task's
};

std::vector<MatrixRecipe> expand_matrix_entry(const Node& entry, const Task& task,
                                              const Registry& registry);

}  // namespace sketchlab
