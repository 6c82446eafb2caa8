// The parameters of a sampling distribution, the same in every method and task that takes one.
#pragma once

#include "sketchlab/algorithms/sampling/distribution.h"
#include "sketchlab/generators/declaration/arguments.h"

namespace sketchlab {

const std::vector<Named<DistributionKind>>& distributions();

// `distribution` comes first. Those of approx_leverage's randomized SVD come last, from `p` on.
std::vector<Parameter> distribution_parameters();

// A task replaces a file's path, or `scores: reference`, by a list under the name `weights`.
DistributionOptions distribution_options(const Arguments& arguments,
                                         const std::string& weights = "weights");

bool takes_reference_scores(const Arguments& arguments);

}  // namespace sketchlab
