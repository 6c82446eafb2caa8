// From a config of many cells to the config of one, as a user would write it.
#pragma once

#include "sketchlab/experiments/config/plan.h"

namespace sketchlab {

// It has one matrix, one algorithm, no axis, and the claims that cover the cell. Formulas stay as
// they were written. It names no metrics, plots or ranking.
Node config_of_cell(const Plan& plan, const Cell& cell);

// Removes the variables, functions, derived metrics and scorers that nothing else in it names.
void drop_unused_definitions(Node& config);

}  // namespace sketchlab
