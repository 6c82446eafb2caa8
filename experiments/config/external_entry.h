// An entry with `method: external`: a command that stands in for a built-in method.
#pragma once

#include "sketchlab/experiments/config/node.h"
#include "sketchlab/experiments/tasks/task.h"

namespace sketchlab {

// Its own keys. None of them is an axis.
const Declaration& external_declaration();

// With the parameters and guarantees of the method under `judge_as`.
Method external_method(const Node& entry, const Task& task);

}  // namespace sketchlab
