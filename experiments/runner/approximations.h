#pragma once

#include "sketchlab/experiments/config/plan.h"

namespace sketchlab {

// For figures of a matrix beside its approximations: replays the first seed of a few cells into
// approximations/, unless they are there. Returns notes on what could not be saved.
std::vector<std::string> save_approximations(const std::filesystem::path& folder, const Plan& plan,
                                             int threads);

}  // namespace sketchlab
