// The parameters of a sketch, the same in every method and task that takes one.
#pragma once

#include "sketchlab/algorithms/sketching/draw_sketch.h"
#include "sketchlab/generators/declaration/arguments.h"

namespace sketchlab {

const std::vector<Named<SketchKind>>& sketches();

std::vector<Parameter> sketch_parameters();

SketchOptions sketch_options(const Arguments& arguments);

}  // namespace sketchlab
