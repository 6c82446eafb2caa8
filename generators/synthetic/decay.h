// The singular values of the generator `spectrum`.
#pragma once

#include "sketchlab/algorithms/core/types.h"
#include "sketchlab/generators/declaration/arguments.h"

namespace sketchlab {

std::vector<Parameter> decay_parameters();

// Throws ArgumentError unless the arguments describe at most `count` values in decreasing order.
void check_decay(const Arguments& arguments, Index count);

// sigma_1 .. sigma_count, with zeros past `rank`.
arma::vec decay_values(const Arguments& arguments, Index count);

}  // namespace sketchlab
