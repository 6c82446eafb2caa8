#include "sketchlab/algorithms/least_squares/sketch_precondition.h"
#include "sketchlab/algorithms/least_squares/sketch_solve.h"
#include "sketchlab/algorithms/least_squares/solvers.h"
#include "sketchlab/experiments/methods/parameters.h"
#include "sketchlab/experiments/methods/supplied_weights.h"
#include "sketchlab/experiments/reference/reference.h"
#include "sketchlab/experiments/tasks/least_squares/least_squares_task.h"

namespace sketchlab::least_squares {

Parameter lambda_parameter() {
  return {.name = "lambda",
          .type = ParameterType::kReal,
          .help = "the ridge penalty",
          .fallback = "0",
          .min = 0,
          .of_problem = true};
}

namespace {

std::vector<Parameter> accuracy_parameters() {
  return {sample_count("c, the rows of S", "max(1, ceil(cols*log(rows)/epsilon))"),
          real_parameter("epsilon",
                         "the eps of isometry_conditions, which also sets the default of samples",
                         "0.5", inside(0, 1)),
          lambda_parameter()};
}

// The sketch, its factorization, and in the scoring the sketch of U.
Feasibility sketched_feasibility(const Arguments& arguments, const MatrixShape& shape,
                                 Index samples) {
  Feasibility feasibility = sketch_feasibility(arguments, shape, samples, shape.rows);
  const Effort small = dense_svd_effort({.rows = samples, .cols = shape.cols});
  feasibility.effort = {2 * feasibility.effort.flops + small.flops,
                        feasibility.effort.bytes + small.bytes};
  return feasibility;
}

Method exact_method() {
  const Solver solver = [](const Observed& data, const Arguments& arguments,
                           const RandomStream&) -> Fit {
    const auto solve = arguments.flag_or("householder", false) ? qr_solve : direct_solve;
    return {solve(data.x, data.y, arguments.real("lambda"))};
  };
  const Parameter householder =
      if_given(flag_parameter("householder", "true takes a QR where X has full rank, and no SVD"));
  return real_method(
      {"exact", "LAPACK's solution, from a dense copy", {lambda_parameter(), householder}}, {},
      solver, [](const Arguments&, const MatrixShape& shape) -> Feasibility {
        return {.deterministic = true, .effort = dense_svd_effort(shape)};
      });
}

Method sketch_solve_method() {
  const Solver solver = [](const Observed& data, const Arguments& arguments,
                           const RandomStream& stream) -> Fit {
    const SketchSolveResult found = sketch_solve(
        data.x, data.y,
        {arguments.count("samples"), arguments.real("lambda"), sketch_options(arguments)}, stream);
    return {found.solution, found.sketch};
  };
  return real_method({"sketch_solve", "The solution for SX and Sy",
                      joined(accuracy_parameters(), sketch_parameters())},
                     {"gaussian_residual", "gaussian_residual_law", "isometry_conditions"}, solver,
                     [](const Arguments& arguments, const MatrixShape& shape) {
                       return sketched_feasibility(arguments, shape, arguments.count("samples"));
                     });
}

// The fast scores take the place of a randomized SVD.
std::vector<Parameter> row_distribution_parameters() {
  std::vector<Parameter> parameters = distribution_parameters();
  const auto named = [&](const char* name) {
    return std::ranges::find(parameters, name, &Parameter::name);
  };
  const auto replace = [&](const char* name, Parameter other) {
    other.only_if = named(name)->only_if;
    *named(name) = std::move(other);
  };
  named("distribution")->fallback = "leverage";
  named("weights")->help =
      "a number for each row, in any format; an entry takes that format's keys";
  replace("p", count_parameter("score_samples", "the rows of the sketch for the fast scores",
                               "min(rows, 20*cols)"));
  replace("q",
          count_parameter("projections", "the columns of their second sketch; 0 for none", "0", 0));
  return parameters;
}

Feasibility sample_feasibility(const Arguments& arguments, const MatrixShape& shape) {
  Feasibility feasibility =
      arguments.has("sketch")
          ? sketched_feasibility(arguments, shape, arguments.count("score_samples"))
          : Feasibility{};
  const bool own_svd = arguments.has("scores") && !takes_reference_scores(arguments);
  const Effort solve = dense_svd_effort(
      {.rows = own_svd ? shape.rows : std::min(arguments.count("samples"), shape.rows),
       .cols = shape.cols});
  feasibility.effort.flops += solve.flops + 20 * shape.vector_pair_bytes();
  feasibility.effort.bytes +=
      solve.bytes + 8 * shape.vector_pair_bytes() + 48 * arguments.real("samples");
  return feasibility;
}

Method sample_solve_method() {
  const Solver solver = [](const Observed& data, const Arguments& arguments,
                           const RandomStream& stream) -> Fit {
    SampleSolveOptions options{arguments.count("samples"), arguments.real("lambda"),
                               distribution_options(arguments)};
    if (arguments.has("sketch")) {
      options.approximate = {arguments.count("score_samples"), arguments.count("projections"),
                             options.distribution.sketch};
    }
    const SampleSolveResult found = data.rows != nullptr
                                        ? sample_solve(data.x, data.y, *data.rows, options, stream)
                                        : sample_solve(data.x, data.y, options, stream);
    return {.solution = found.solution, .sample = found.sample};
  };
  Method method = real_method({"sample_solve", "The solution for c sampled and scaled rows",
                               joined(accuracy_parameters(), row_distribution_parameters())},
                              {"isometry_conditions"}, solver, sample_feasibility);
  method.check_files = [](const Arguments& arguments, const MatrixShape& shape) {
    return check_weight_file(arguments, "weights", shape.rows, "rows");
  };
  return method;
}

std::vector<Parameter> preconditioner_parameters(const std::vector<Parameter>& own) {
  std::vector<Parameter> sketch = sketch_parameters();
  sketch.front().fallback = "sparse_sign";
  return joined(joined({sample_count("the rows of S, or as many as its kind has", "12*cols"),
                        lambda_parameter()},
                       own),
                sketch);
}

Feasibility preconditioned_feasibility(const Arguments& arguments, const MatrixShape& shape) {
  const Index most = most_samples<double>(sketch_options(arguments), shape.rows);
  Feasibility found =
      sketched_feasibility(arguments, shape, std::min<Index>(arguments.count("samples"), most));
  found.effort.flops += 800 * product_flops(shape);
  return found;
}

Method iterative_sketching_method() {
  const Solver solver = [](const Observed& data, const Arguments& arguments,
                           const RandomStream& stream) -> Fit {
    const IterativeSketchingOptions options{arguments.count("samples"),
                                            arguments.real("lambda"),
                                            arguments.count("iterations"),
                                            arguments.real("momentum"),
                                            arguments.real("damping"),
                                            sketch_options(arguments),
                                            data.on_step};
    const SketchPreconditionResult found = iterative_sketching(data.x, data.y, options, stream);
    return {.solution = found.solution, .sketch = found.sketch, .iterations = found.iterations};
  };
  return real_method(
      {"iterative_sketching",
       "From the sketched solution, gradient steps that the sketch preconditions",
       preconditioner_parameters(
           {counting_steps(
                labelled(count_parameter("iterations", "the steps", "50", 0), "iterations $T$")),
            real_parameter("eta", "the distortion that the sketch is taken to have",
                           "min(1, sqrt(cols/samples))", within(0, 1)),
            real_parameter("momentum", "the share of the last step that is added to the next",
                           "eta^2", within(0, 1)),
            real_parameter("damping", "the factor on the preconditioned gradient",
                           "(1 - momentum)^2", at_least(0))})},
      {}, solver, preconditioned_feasibility);
}

Method sketch_precondition_method() {
  const Solver solver = [](const Observed& data, const Arguments& arguments,
                           const RandomStream& stream) -> Fit {
    const SketchPreconditionOptions options{arguments.count("samples"),
                                            arguments.real("lambda"),
                                            arguments.count("max_iterations"),
                                            sketch_options(arguments),
                                            arguments.flag_or("warm_start", true),
                                            arguments.flag_or("refine", true),
                                            data.on_step};
    const SketchPreconditionResult found = sketch_precondition(data.x, data.y, options, stream);
    return {.solution = found.solution, .sketch = found.sketch, .iterations = found.iterations};
  };
  return real_method(
      {"sketch_precondition",
       "The solution to full accuracy, by LSQR with a sketched preconditioner",
       preconditioner_parameters(
           {counting_steps(
                count_parameter("max_iterations", "it stops there whatever the error", "1000", 0)),
            if_given(flag_parameter("warm_start",
                                    "false starts from zero, and not from the sketched solution")),
            if_given(flag_parameter("refine",
                                    "false takes one run of LSQR, of max_iterations steps"))})},
      {"full_accuracy"}, solver, preconditioned_feasibility);
}

}  // namespace

std::vector<Method> methods() {
  return {exact_method(), sketch_solve_method(), sample_solve_method(),
          sketch_precondition_method(), iterative_sketching_method()};
}

}  // namespace sketchlab::least_squares
