#pragma once

#include <set>

#include "sketchlab/algorithms/core/types.h"
#include "sketchlab/experiments/config/expansion.h"
#include "sketchlab/experiments/tasks/task.h"

namespace sketchlab {

using Settings = std::map<std::string, std::string>;

// The defaults, and then each value of each choice or flag in turn. All are in float64.
inline std::set<Settings> declared_variants(const Method& method) {
  std::set<Settings> variants{{}};
  for (const Parameter& parameter : method.parameters) {
    if (parameter.name == "precision") continue;
    std::vector<std::string> values = parameter.choices;
    if (parameter.type == ParameterType::kBoolean) values = {"true", "false"};
    if (parameter.name == "q") values = {"2"};
    for (const std::string& value : values) {
      Settings settings{{parameter.name, value}};
      for (const Parameter* inner = &parameter; !inner->only_if.parameter.empty();
           inner = find_named(method.parameters, inner->only_if.parameter)) {
        settings[inner->only_if.parameter] = inner->only_if.values.front();
      }
      if (value != parameter.fallback || settings.size() > 1) variants.insert(settings);
    }
  }
  return variants;
}

// A file of weights becomes a list of that many; `row_weights` has one for each row.
inline Variant variant_with(const Method& method, Settings settings, Index rows, Index cols,
                            Index weights) {
  settings.insert({{"weights", "w"}, {"row_weights", "w"}});
  Node entry{.kind = Node::Kind::kMap};
  for (const auto& setting : settings) entry.set(setting.first, scalar_node(setting.second, {}));
  std::set<const Node*> used;
  Variant variant{
      &method,
      expand({method, entry, nullptr, {.constants = {{"rows", rows}, {"cols", cols}}}}, used)
          .at(0)};
  for (Argument& argument : variant.arguments.entries) {
    if (!std::holds_alternative<std::filesystem::path>(argument.value)) continue;
    argument.value = arma::conv_to<std::vector<double>>::from(
        arma::linspace(1, 2, argument.name == "weights" ? weights : rows));
  }
  return variant;
}

}  // namespace sketchlab
