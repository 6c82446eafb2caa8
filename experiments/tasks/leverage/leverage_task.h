// How a method joins the task `leverage`: it returns a score for each row, and its sketch if any.
#pragma once

#include "sketchlab/algorithms/sampling/row_leverage.h"
#include "sketchlab/experiments/tasks/method_tools.h"

namespace sketchlab::leverage {

using Solver = std::function<FastLeverageResult(const Operator<double>&, const Arguments&,
                                                const RandomStream&)>;

std::unique_ptr<Problem> prepare(const Preparation& preparation);

}  // namespace sketchlab::leverage
