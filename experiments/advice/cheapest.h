// The cheapest setting that meets a goal in 95% of runs. The cost is the number of vectors that
// are multiplied by A or its adjoint.
#pragma once

#include <optional>

#include "sketchlab/experiments/advice/simulation.h"

namespace sketchlab::advice {

struct Cheapest {
  std::optional<Setting> of_all;
  std::optional<Setting> of_rsvd;  // empty too if it would cost ten times as much
  Setting costliest;               // of those that were open to the search
};

Cheapest cheapest_settings(Simulation& simulation);

}  // namespace sketchlab::advice
