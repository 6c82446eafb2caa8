// The parameters that are the same in every method and task.
#pragma once

#include "sketchlab/algorithms/sampling/distribution.h"
#include "sketchlab/support/arguments.h"

namespace sketchlab {

// The parameters of a sketch, the same in every method and task that takes one.
const std::vector<Named<SketchKind>>& sketches();

std::vector<Parameter> sketch_parameters(const std::string& fallback = "gaussian");

SketchOptions sketch_options(const Arguments& arguments);

// The parameters of a sampling distribution, the same in every method and task that takes one.
const std::vector<Named<DistributionKind>>& distributions();

// `distribution` comes first. Those of approx_leverage's randomized SVD come last, from `p` on.
std::vector<Parameter> distribution_parameters();

// A task replaces a file's path, or `scores: reference`, by a list under the name `weights`.
DistributionOptions distribution_options(const Arguments& arguments,
                                         const std::string& weights = "weights");

bool takes_reference_scores(const Arguments& arguments);

// Whether the indices are those of the largest scores, and no sketch goes into these.
bool draws_nothing(const Arguments& arguments);

// Empty unless `top`, `scaled` or deim leaves the law that the theorems on sampling are about.
std::string unmet_for_plain_draws(const Arguments& arguments);

}  // namespace sketchlab
