// How a method joins the task `linear_system`: it declares the system that it solves, and returns
// x.
#pragma once

#include "sketchlab/algorithms/kernel_sum/planar_kernel.h"
#include "sketchlab/algorithms/linear_system/nystrom_pcg.h"
#include "sketchlab/experiments/methods/method_tools.h"
#include "sketchlab/experiments/tasks/linear_system/system.h"
#include "sketchlab/experiments/tasks/trial.h"

namespace sketchlab::linear_system {

struct Equations {
  const Operator<double>& a;
  System system;
  const arma::vec& f;
  // If A is a kernel on one set of points in the plane; else null.
  const arma::mat* points = nullptr;
  const PlanarKernel* kernel = nullptr;
  std::function<void(const arma::vec&)> on_step;  // if set, an iterative method gives it each x
};

struct Solution {
  arma::vec x;
  std::optional<Index> iterations;
  std::optional<Index> largest_rank;
  std::optional<Index> storage;
  Index kernel_evaluations = 0;  // that did not go through the operator
  // For the guarantees, and called after the method is timed. Each may be unset.
  std::function<arma::vec()> residual_bounds;  // on each entry of |f - M x|
  std::function<double()> compression_error;
  std::optional<NystromPreconditioner> preconditioner;
};

using SystemOf = std::function<System(const Arguments&, Index order)>;

// A + mu I in a cell that has mu. Otherwise I + A/n, as from an integral equation of the second
// kind with equal weights.
inline System usual_system(const Arguments& arguments, Index order) {
  if (arguments.has("mu")) return {arguments.real("mu"), 1};
  return {1, 1 / static_cast<double>(order)};
}

inline System second_kind(const Arguments& /*arguments*/, Index order) {
  return usual_system({}, order);
}

struct Solver : std::function<Solution(const Equations&, const Arguments&, const RandomStream&)> {
  using function::function;
  Solver(SystemOf of_cell, function solve)
      : function(std::move(solve)), system(std::move(of_cell)) {}

  SystemOf system = usual_system;
};

using Method = MethodOf<Solver>;

inline System system_of(const Variant& variant, Index order) {
  return variant.solver<Solver>().system(variant.arguments, order);
}

// A trial as the metrics see it.
struct Scoring : TrialScoring {
  Equations equations;
  const Reference* reference;  // null if the system is too large for one
  Solution solution;
  Indices rows;  // on which the residual is measured
};

using Metric = MetricOf<Scoring>;

std::vector<Method> methods();
std::shared_ptr<const sketchlab::Method> any_method();
std::vector<Metric> metrics();
std::vector<Guarantee> guarantees();
std::unique_ptr<Problem> prepare(const Preparation& preparation);

// Skips a matrix that is not square, and adds the effort of the scoring.
FeasibilityOf if_square(FeasibilityOf feasibility);

// x*, for a trial that has a reference.
const arma::vec& exact_solution(Scoring& trial);

// Of the metric `condition`, for a method that has a preconditioner.
double preconditioned_condition(Scoring& trial);
inline bool has_preconditioner(const Variant& variant) { return variant.arguments.has("k"); }

// Of an error that rounding errors in M reach through its condition number.
MetricScale conditioned_scale(const Instance& cell);

// Of the cell's system; kNoValue if it is not known.
double condition_of(const Instance& cell);

}  // namespace sketchlab::linear_system
