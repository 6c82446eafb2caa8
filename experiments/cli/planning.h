#pragma once

#include "sketchlab/experiments/cli/command.h"
#include "sketchlab/experiments/config/plan.h"

namespace sketchlab {

Option matrix_option();

// From the operand CONFIG, --set and --matrix. Prints the notes, and refuses a plan with no cell
// to run.
Plan plan_from_arguments(const Invocation& invocation);

}  // namespace sketchlab
