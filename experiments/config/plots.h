// The entries under `plots`. The package `plotting` draws them.
#pragma once

#include <string>
#include <vector>

namespace sketchlab {

struct PlotKind {
  std::string name;
  std::vector<std::string> required;
  std::vector<std::string> optional;
};

// The first is the default.
const std::vector<PlotKind>& plot_kinds();

// What a key of a plot accepts, where that is the same in every config; otherwise empty.
std::vector<std::string> plot_choices(const std::string& key);

}  // namespace sketchlab
