#include "sketchlab/experiments/tasks/sketch_parameters.h"

namespace sketchlab {

const std::vector<Named<SketchKind>>& sketches() {
  static const std::vector<Named<SketchKind>> table{
      {"gaussian", SketchKind::kGaussian, "Independent normal entries, complex for a complex A"},
      {"rademacher", SketchKind::kRademacher, "Independent random signs"},
      {"achlioptas", SketchKind::kAchlioptas, "Independent +1, 0, -1 with chances 1/6, 2/3, 1/6"},
      {"orthogonal", SketchKind::kOrthogonal, "Uniformly random orthogonal rows"},
      {"sparse_sign", SketchKind::kSparseSign, "A few random signs in each column"},
      {"countsketch", SketchKind::kCountSketch, "One random sign in each column"},
      {"srht", SketchKind::kSrht,
       "Random signs, a Walsh-Hadamard transform padded to a power of two, uniform sampling"},
      {"srft", SketchKind::kSrft,
       "Random phases, an FFT, uniform sampling; of real and imaginary parts for a real A"},
      {"srct", SketchKind::kSrct, "Random signs, a discrete cosine transform, uniform sampling"},
      {"fjlt", SketchKind::kFjlt,
       "Random signs, a padded Walsh-Hadamard transform, a sparse matrix of random signs"},
      {"uniform", SketchKind::kUniform, "Uniform sampling of coordinates, with no transform"},
  };
  return table;
}

std::vector<Parameter> sketch_parameters() {
  return {{.name = "sketch",
           .type = ParameterType::kChoice,
           .help = "the random matrix S, scaled so that Ex S*S = I",
           .fallback = "gaussian",
           .choices = names_of(sketches())},
          {.name = "signs",
           .type = ParameterType::kBoolean,
           .help = "random signs or phases before the transform; false is the ablation",
           .fallback = "true",
           .only_if = {"sketch", {"srht", "srft", "srct", "fjlt"}}},
          {.name = "replacement",
           .type = ParameterType::kBoolean,
           .help = "sample with replacement",
           .fallback = "false",
           .only_if = {"sketch", {"srht", "srft", "srct", "uniform"}}},
          {.name = "nonzeros",
           .help = "entries in each column of S, or all of them if it has fewer rows",
           .fallback = "8",
           .min = 1,
           .only_if = {"sketch", {"sparse_sign"}}},
          {.name = "density",
           .type = ParameterType::kReal,
           .help = "the sparse matrix's share of nonzeros; 0 for log(n)^2/n at padded length n",
           .fallback = "0",
           .min = 0,
           .max = 1,
           .only_if = {"sketch", {"fjlt"}}}};
}

SketchOptions sketch_options(const Arguments& arguments) {
  SketchOptions options{.kind = arguments.choice("sketch", sketches())};
  if (arguments.has("signs")) options.signs = arguments.flag("signs");
  if (arguments.has("replacement")) options.replacement = arguments.flag("replacement");
  if (arguments.has("nonzeros")) options.nonzeros = arguments.count("nonzeros");
  if (arguments.has("density")) options.density = arguments.real("density");
  return options;
}

}  // namespace sketchlab
