// How a method joins the task `frequency`. The vector x is the matrix's entries, column by column.
#pragma once

#include <optional>

#include "sketchlab/algorithms/frequency/count_sketch.h"
#include "sketchlab/experiments/tasks/method_tools.h"

namespace sketchlab::frequency {

struct Frequencies {
  arma::vec estimates;
  std::optional<CountSketch> sketch;  // if they are medians of its rows
};

using Solver =
    std::function<Frequencies(const Operator<double>&, const Arguments&, const RandomStream&)>;

std::unique_ptr<Problem> prepare(const Preparation& preparation);

}  // namespace sketchlab::frequency
