#pragma once

#include "sketchlab/experiments/cli/catalogue.h"

namespace sketchlab {

// A page of the manual on entries of one kind, with a section for each task.
std::string markdown_page(const std::vector<CatalogueEntry>& entries);

}  // namespace sketchlab
