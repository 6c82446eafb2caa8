#pragma once

#include "sketchlab/experiments/tasks/registry.h"

namespace sketchlab {

// A JSON Schema (draft 7) of configs, from the declarations. It knows names, types and ranges, and
// not what takes a formula's value or a matrix's shape to tell.
std::string config_schema(const Registry& registry);

}  // namespace sketchlab
