// How a method joins the task `trace`: it returns its estimate.
#pragma once

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/experiments/methods/probing.h"

namespace sketchlab::trace {

// A solver may also return the number alone.
struct Estimate {
  Estimate(double estimate = 0) : value(estimate) {}  // NOLINT(google-explicit-constructor)

  double value;
  Extras extras;  // what else the method returns, for the metrics of its own
};

using Solver =
    std::function<Estimate(const Operator<double>&, const Arguments&, const RandomStream&)>;
using Method = MethodOf<Solver>;

// A trial as the metrics see it.
struct Scoring : TrialScoring {
  const Operator<double>& a;             // as the method saw it
  const Eigenpairs<double>& eigenpairs;  // empty unless some cell has a `function`
  Estimate estimate;
};

using Metric = MetricOf<Scoring>;

std::vector<Metric> metrics();
std::vector<Guarantee> guarantees();
std::unique_ptr<Problem> prepare(const Preparation& preparation);

// The facts have the trace that a cell estimates under this name, unless it does not exist. That
// is tr f(A) in a cell with a `function`.
inline std::string target_name(const Arguments& arguments) {
  return arguments.has("function") ? "trace_" + arguments.choice("function") : "trace";
}

// With its rounding error, under that name and "_rounding".
Facts function_facts(const arma::vec& eigenvalues, const Arguments& arguments);

// A quadrature's trial as it stood after that many steps, and how many it took.
Scoring after_lanczos_steps(const Scoring& trial, Index steps);
Index lanczos_steps(const Scoring& trial);

}  // namespace sketchlab::trace
