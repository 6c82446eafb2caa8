#include "sketchlab/experiments/tasks/distribution_parameters.h"

#include "sketchlab/experiments/tasks/sketch_parameters.h"

namespace sketchlab {

const std::vector<Named<DistributionKind>>& distributions() {
  using Kind = DistributionKind;
  static const std::vector<Named<Kind>> table{
      {"uniform", Kind::kUniform, "Every index alike"},
      {"length_squared", Kind::kLengthSquared, "By the squared length of the column or row"},
      {"leverage", Kind::kLeverage,
       "By the squared length in the k leading singular vectors; in least_squares, in all"},
      {"approx_leverage", Kind::kApproxLeverage,
       "By the leverage in a randomized SVD; in least_squares, by the fast scores"},
      {"sqrt_leverage", Kind::kSqrtLeverage, "By the square root of the leverage"},
      {"ridge_leverage", Kind::kRidgeLeverage,
       "By A_j* (AA* + lambda I)^+ A_j, with lambda = tau^2/k or that of least_squares"},
      {"optimal", Kind::kOptimal,
       "By the norm of term j of a product; of one matrix that of AA*, so as length_squared"},
      {"squared_product", Kind::kSquaredProduct,
       "By the squared norm of that term; of one matrix the fourth power of the length"},
      {"file", Kind::kGiven, "By your own weights"},
  };
  return table;
}

std::vector<Parameter> distribution_parameters() {
  const Condition approximate{"distribution", {"approx_leverage"}};
  std::vector<Parameter> parameters{
      {.name = "distribution",
       .type = ParameterType::kChoice,
       .help = "the probabilities p_j",
       .fallback = "length_squared",
       .choices = names_of(distributions())},
      {.name = "mix",
       .type = ParameterType::kReal,
       .help = "the share of the uniform distribution blended in",
       .fallback = "0",
       .min = 0,
       .max = 1},
      {.name = "replacement",
       .type = ParameterType::kBoolean,
       .help = "independent draws; if false, each is from the indices that remain",
       .fallback = "true"},
      {.name = "scores",
       .type = ParameterType::kChoice,
       .help =
           "from the reference SVD, charged one pass and not timed; or from an SVD in each trial",
       .fallback = "reference",
       .choices = {"reference", "computed"},
       .only_if = {"distribution", {"leverage", "sqrt_leverage", "ridge_leverage"}}},
      {.name = "weights",
       .type = ParameterType::kFile,
       .help = "a number for each column, as text, .npy or .mtx; relative to the config",
       .only_if = {"distribution", {"file"}}},
      {.name = "p",
       .help = "oversampling of the randomized SVD",
       .fallback = "10",
       .min = 0,
       .max = kLargestDimension,
       .only_if = approximate},
      {.name = "q",
       .help = "its power steps",
       .fallback = "0",
       .min = 0,
       .max = 1e6,
       .only_if = approximate}};
  for (Parameter& parameter : sketch_parameters()) {
    if (parameter.name == "sketch") parameter.only_if = approximate;
    if (parameter.name != "replacement") parameters.push_back(std::move(parameter));
  }
  return parameters;
}

DistributionOptions distribution_options(const Arguments& arguments, const std::string& weights) {
  DistributionOptions options{.kind = arguments.choice("distribution", distributions()),
                              .mix = arguments.real("mix"),
                              .replacement = arguments.flag("replacement")};
  if (arguments.has(weights)) {
    options.kind = DistributionKind::kGiven;
    options.weights = arguments.list(weights);
  }
  if (arguments.has("sketch")) {
    if (arguments.has("p")) options.oversampling = arguments.count("p");
    if (arguments.has("q")) options.power_steps = arguments.count("q");
    options.sketch = sketch_options(arguments);
    options.sketch.replacement = false;  // that parameter is the distribution's
  }
  return options;
}

bool takes_reference_scores(const Arguments& arguments) {
  return arguments.has("scores") && arguments.choice("scores") == "reference";
}

}  // namespace sketchlab
