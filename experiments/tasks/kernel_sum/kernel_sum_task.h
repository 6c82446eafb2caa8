// How a method joins the task `kernel_sum`. Targets that are no sources come as points without
// charge.
#pragma once

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/algorithms/core/types.h"
#include "sketchlab/experiments/tasks/method_tools.h"

namespace sketchlab::kernel_sum {

struct Charged {
  const arma::mat& points;
  const arma::vec& charges;
};

struct Sums {
  arma::vec potentials;  // at every point
  Index largest_rank = 0;
  Index storage = 0;
};

using Solver = std::function<Sums(const Charged&, const Arguments&, const RandomStream&)>;

std::unique_ptr<Problem> prepare(const Preparation& preparation);

}  // namespace sketchlab::kernel_sum
