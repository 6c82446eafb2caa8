// How a method joins the task `trace`: it returns its estimate.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/experiments/tasks/method_tools.h"

namespace sketchlab::trace {

using Solver =
    std::function<double(const Operator<double>&, const Arguments&, const RandomStream&)>;

std::unique_ptr<Problem> prepare(const Preparation& preparation);

// The nuclear norm is at most sqrt(n) ||A||_F.
inline double trace_rounding(Index size, double frobenius_norm) {
  return rounding_level(size, size) * std::sqrt(static_cast<double>(size)) * frobenius_norm;
}

}  // namespace sketchlab::trace
