#pragma once

#include <functional>

#include "sketchlab/experiments/config/node.h"

namespace sketchlab {

// What a formula may use, besides arithmetic, the usual functions, `pi` and `e`.
struct Scope {
  std::vector<std::string> variables;
  std::function<double(const std::string& name)> value;
  std::vector<std::string> functions;  // of one argument
  std::function<double(const std::string& name, double argument)> call;
};

// The result may be NaN or infinite. Throws InputError on bad syntax or an unknown name.
double evaluate_formula(const Node& formula, const std::string& what, const Scope& scope);

}  // namespace sketchlab
