#pragma once

#include <set>

#include "sketchlab/experiments/store/manifest.h"

namespace sketchlab {

// Why `plan` cannot continue the stored run, a line for each cause; empty if it can. It can if the
// program is the same and the plan keeps every cell in `finished`; all cells count if that is null.
std::vector<std::string> differences(const Manifest& stored, const std::set<std::string>* finished,
                                     const Plan& plan, const Registry& registry);

}  // namespace sketchlab
