#pragma once

#include "sketchlab/experiments/tasks/registry.h"

namespace sketchlab {

// The whole command line, without the program's name. Returns the exit status.
int run_cli(const std::vector<std::string>& arguments, const Registry& registry);

}  // namespace sketchlab
