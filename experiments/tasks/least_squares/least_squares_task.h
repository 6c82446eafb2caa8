// How a method joins the task `least_squares`, and the task's parts, a file each.
#pragma once

#include "sketchlab/algorithms/sampling/draw_sample.h"
#include "sketchlab/experiments/methods/method_tools.h"
#include "sketchlab/experiments/methods/precision.h"
#include "sketchlab/experiments/tasks/least_squares/optimum.h"
#include "sketchlab/experiments/tasks/trial.h"

namespace sketchlab::least_squares {

struct Observed {
  const Operator<double>& x;
  const arma::vec& y;
  std::function<void(const arma::vec&)>
      on_step;                    // if set, an iterative method gives it each solution
  const Sampler* rows = nullptr;  // their distribution, if it is the same in every trial
  // What the method works on if its cell asks for float32; else null.
  const Operator<float>* rounded_x = nullptr;
  const arma::fvec* rounded_y = nullptr;
};

struct Fit {
  arma::vec solution;
  // S, as a sketch or as a sample of rows, if the method used one.
  std::shared_ptr<const Sketch<double>> sketch;
  std::optional<Sample> sample;
  std::optional<Index> iterations;
  arma::vec row_chances;  // of a Kaczmarz step, unless they are by squared length
};

using Solver = std::function<Fit(const Observed&, const Arguments&, const RandomStream&)>;
using Method = MethodOf<Solver>;

// A method with the parameter `precision`. `solve` takes X and y in that, and then what a Solver
// takes.
template <typename Generic>
Method method_with_precision(const Declaration& declaration,
                             const std::vector<std::string>& guarantees, const Generic& solve,
                             const FeasibilityOf& feasibility) {
  const Solver solver = [solve](const Observed& data, const Arguments& arguments,
                                const RandomStream& stream) -> Fit {
    return data.rounded_x != nullptr
               ? solve(*data.rounded_x, *data.rounded_y, data, arguments, stream)
               : solve(data.x, data.y, data, arguments, stream);
  };
  return with_precision(real_method(declaration, guarantees, solver, feasibility));
}

// A trial as the metrics see it.
struct Scoring : TrialScoring {
  const Operator<double>& x;
  const TallSvd& svd;
  double lambda;
  const RefinedSolution& exact;
  Optimum best;
  const arma::vec& y;
  const arma::vec& beta;  // empty unless the generator planted it
  Fit fit;
  // Once a metric has asked: X (b - b*) or U^T times that, and S times the basis of X with its
  // Gram matrix and its squared stretches.
  arma::vec fit_error;
  arma::mat sketched_basis;
  arma::mat sketched_gram;
  arma::vec squares;
};

using Metric = MetricOf<Scoring>;

std::vector<Metric> metrics();
std::vector<Method> methods();
std::vector<Guarantee> guarantees();
Formulation formulation();
Parameter lambda_parameter();
// Of a sketch with that many rows, its factorization, and in the scoring the sketch of U.
Feasibility sketched_feasibility(const Arguments& arguments, const MatrixShape& shape,
                                 Index samples);
std::unique_ptr<Problem> prepare(const Preparation& preparation);

inline bool is_by_squared_length(const Arguments& arguments) {
  return contains(std::array{"length_squared", "optimal"}, arguments.choice("distribution")) &&
         arguments.real("mix") == 0;
}

// The root of x start^2 + (1 - x) noise^2 / rho, for x = (1 - rho)^steps.
double kaczmarz_error(double start, double rho, double noise, double steps);

// The trait of a method that refines the sketched solution twice.
struct RefinesTwice {};

inline bool refines_twice(const Variant& variant) {
  return variant.method->built_in().traits.find<RefinesTwice>() != nullptr;
}

// Why the excess residual of this cell lacks the law of a Gaussian sketch; empty if it has it.
std::string unmet_for_gaussian_law(const Arguments& arguments, Index rank);

}  // namespace sketchlab::least_squares
