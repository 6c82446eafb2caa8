// How a method joins the task `least_squares`, and the task's parts, a file each.
#pragma once

#include <optional>

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/sampling/draw_sample.h"
#include "sketchlab/experiments/tasks/method_tools.h"

namespace sketchlab::least_squares {

struct Observed {
  const Operator<double>& x;
  const arma::vec& y;
};

struct Fit {
  arma::vec solution;
  // S, as a sketch or as a sample of rows, if the method used one.
  std::shared_ptr<const Sketch<double>> sketch;
  std::optional<Sample> sample;
  std::optional<Index> iterations;
};

using Solver = std::function<Fit(const Observed&, const Arguments&, const RandomStream&)>;

std::vector<Method> methods();
std::vector<Guarantee> guarantees();
Posing posing();
std::unique_ptr<Problem> prepare(const Preparation& preparation);

// Why the excess residual of this cell lacks the law of a Gaussian sketch; empty if it has it.
std::string unmet_for_gaussian_law(const Arguments& arguments, Index rank);

}  // namespace sketchlab::least_squares
