// How a method joins the task `embedding`: it returns the images of the rows.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/experiments/tasks/method_tools.h"

namespace sketchlab::embedding {

using Solver =
    std::function<arma::mat(const Operator<double>&, const Arguments&, const RandomStream&)>;

std::unique_ptr<Problem> prepare(const Preparation& preparation);

}  // namespace sketchlab::embedding
