#pragma once

#include "sketchlab/experiments/tasks/registry.h"

namespace sketchlab {

// Broken methods for every task but low_rank.
void plant_in_other_tasks(Registry& registry);

}  // namespace sketchlab
