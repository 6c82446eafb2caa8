// The tasks, a folder each. registry.cpp holds their table.
#pragma once

#include "sketchlab/experiments/tasks/task.h"

namespace sketchlab {

Task low_rank_task();
Task product_task();
Task least_squares_task();
Task embedding_task();
Task leverage_task();
Task eigen_task();
Task frequency_task();
Task trace_task();
Task kernel_sum_task();
Task ancestry_task();

}  // namespace sketchlab
