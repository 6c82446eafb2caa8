#include "sketchlab/experiments/tasks/sketch_parameters.h"

namespace sketchlab {

const std::vector<Named<SketchKind>>& sketches() {
  static const std::vector<Named<SketchKind>> table{
      {"gaussian", SketchKind::kGaussian, "Independent normal entries, complex for a complex A"},
      {"rademacher", SketchKind::kRademacher, "Independent random signs"},
      {"srht", SketchKind::kSrht,
       "Random signs, a Walsh-Hadamard transform padded to a power of two, uniform sampling"},
  };
  return table;
}

std::vector<Parameter> sketch_parameters() {
  const Condition is_transform{"sketch", {"srht"}};
  return {{.name = "sketch",
           .type = ParameterType::kChoice,
           .help = "the random matrix S, scaled so that Ex S*S = I",
           .fallback = "gaussian",
           .choices = names_of(sketches())},
          {.name = "signs",
           .type = ParameterType::kBoolean,
           .help = "flip signs at random before the transform; false is the ablation",
           .fallback = "true",
           .only_if = is_transform},
          {.name = "replacement",
           .type = ParameterType::kBoolean,
           .help = "sample the rows of the transform with replacement",
           .fallback = "false",
           .only_if = is_transform}};
}

SketchOptions sketch_options(const Arguments& arguments) {
  SketchOptions options{.kind = arguments.choice("sketch", sketches())};
  if (arguments.has("signs")) options.signs = arguments.flag("signs");
  if (arguments.has("replacement")) options.replacement = arguments.flag("replacement");
  return options;
}

}  // namespace sketchlab
