// The parameters of every method that samples columns of A.
#pragma once

#include "sketchlab/experiments/tasks/distribution_parameters.h"
#include "sketchlab/experiments/tasks/low_rank/solver.h"

namespace sketchlab::low_rank {

Parameter samples_parameter(const std::string& help = "c, the number of columns drawn");

// k, samples, these, and the distribution with its options.
std::vector<Parameter> sample_parameters(const std::vector<Parameter>& own = {},
                                         const Parameter& samples = samples_parameter());

// min(samples, rows, cols)
Index sampled_width(const Arguments& arguments, const MatrixShape& shape);

// Of any distribution, and then of projecting onto that many columns.
Effort sample_effort(const Arguments& arguments, const MatrixShape& shape, Index width);

}  // namespace sketchlab::low_rank
