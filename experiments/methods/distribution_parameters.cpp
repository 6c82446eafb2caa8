#include "sketchlab/experiments/methods/parameters.h"

namespace sketchlab {

static bool takes_largest(const Arguments& arguments) {
  return arguments.flag_or("top", false) ||
         (arguments.has("distribution") && arguments.choice("distribution") == "deim");
}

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
      {"deim", Kind::kDeim,
       "No draw: the DEIM pivots of the k leading singular vectors; in least_squares, of all"},
  };
  return table;
}

std::vector<Parameter> distribution_parameters() {
  const Condition approximate{"distribution", {"approx_leverage"}};
  std::vector<Parameter> parameters{
      choice_parameter("distribution", "the probabilities p_j", "length_squared",
                       names_of(distributions())),
      real_parameter("mix", "the share of the uniform distribution blended in", "0", within(0, 1)),
      flag_parameter("replacement",
                     "independent draws; if false, each is from the indices that remain", "true"),
      if_given(flag_parameter(
          "top", "true takes the indices of the largest p_j, unscaled, and draws nothing")),
      if_given(flag_parameter("scaled", "false leaves out the factor 1/sqrt(c p_j) on each draw")),
      choice_parameter(
          "scores",
          "from the reference SVD, charged one pass and not timed; or from an SVD in each trial",
          "reference", {"reference", "computed"},
          {"distribution", {"leverage", "sqrt_leverage", "ridge_leverage", "deim"}}),
      {.name = "weights",
       .type = ParameterType::kFile,
       .help = "a number for each column, in any format; an entry takes that format's keys",
       .only_if = {"distribution", {"file"}},
       .takes_entry = true},
      labelled(integer_parameter("p", "oversampling of the randomized SVD", "10",
                                 within(0, kLargestDimension), approximate),
               "oversampling $p$"),
      labelled(integer_parameter("q", "its power steps", "0", within(0, 1e6), approximate),
               "power steps $q$")};
  for (Parameter& parameter : sketch_parameters()) {
    if (parameter.name == "sketch") parameter.only_if = approximate;
    if (parameter.name != "replacement") parameters.push_back(std::move(parameter));
  }
  return parameters;
}

DistributionOptions distribution_options(const Arguments& arguments, const std::string& weights) {
  DistributionOptions options{
      .kind = arguments.choice("distribution", distributions()),
      .mix = arguments.real("mix"),
      .replacement = arguments.flag_or("replacement", true),
      .top = takes_largest(arguments),
      .scaled = arguments.flag_or("scaled", true),
      .score_rank = arguments.has("score_rank") ? arguments.count("score_rank") : 0};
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

bool draws_nothing(const Arguments& arguments) {
  return takes_largest(arguments) && !arguments.has("sketch");
}

std::string unmet_for_plain_draws(const Arguments& arguments) {
  if (takes_largest(arguments)) return "needs random draws, not the largest scores";
  return arguments.flag_or("scaled", true) ? "" : "needs scaled draws";
}

bool takes_reference_scores(const Arguments& arguments) {
  return arguments.has("scores") && arguments.choice("scores") == "reference";
}

}  // namespace sketchlab
