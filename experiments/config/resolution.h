// From one written value for each parameter to checked arguments.
#pragma once

#include <map>

#include "sketchlab/experiments/config/node.h"
#include "sketchlab/generators/declaration/arguments.h"

namespace sketchlab {

struct Setting {
  const Parameter* parameter;
  const Node* value;
};

// Numbers that formulas may use besides the parameters.
using Constants = std::map<std::string, double>;

// Formulas may use each other's values in any order, but not in a circle.
Arguments resolve(const std::vector<Setting>& settings, const Constants& constants);

}  // namespace sketchlab
