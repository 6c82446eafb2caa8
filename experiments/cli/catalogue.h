// Everything that a config can name, drawn from the declarations for `list` and `describe`.
#pragma once

#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/experiments/tasks/registry.h"

namespace sketchlab {

struct CatalogueEntry {
  std::string kind;  // in the plural, as `list` takes it
  std::string name;
  std::string help;
  TextRows details;
  std::vector<Parameter> parameters;
};

// Grouped by kind.
std::vector<CatalogueEntry> catalogue(const Registry& registry);

}  // namespace sketchlab
