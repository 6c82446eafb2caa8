// How a method joins the task `ancestry`: it sees the training people of one fold, centred, and
// returns the SNPs that it picks.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/experiments/tasks/method_tools.h"

namespace sketchlab::ancestry {

using Solver =
    std::function<Indices(const Operator<double>&, const Arguments&, const RandomStream&)>;

std::unique_ptr<Problem> prepare(const Preparation& preparation);

}  // namespace sketchlab::ancestry
