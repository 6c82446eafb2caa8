#include "sketchlab/experiments/cli/planning.h"

#include <fmt/core.h>

#include <algorithm>

#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/experiments/config/load.h"
#include "sketchlab/generators/files/text.h"

namespace sketchlab {

Option matrix_option() {
  return {"matrix", "FILE", "use this file in place of the config's matrices"};
}

Plan plan_from_arguments(const Invocation& invocation) {
  Overrides overrides{invocation.values("set")};
  if (invocation.has("matrix")) overrides.matrix = invocation.value("matrix");
  LoadedConfig config = load_config(invocation.operands[0], overrides, invocation.registry);
  Plan plan = make_plan(std::move(config.root), invocation.registry, live_survey());
  print_notes(config.notes);
  print_notes(plan.notes);
  const auto first = std::ranges::find_if(plan.cells, &Cell::skipped);
  if (first != plan.cells.end()) {
    const std::size_t skipped = std::ranges::count_if(plan.cells, &Cell::skipped);
    const std::string example = plan.label(*first) + ": " + first->outlook.skip_reason;
    if (skipped == plan.cells.size()) {
      refuse(plan.matrix_of(*first).place, "no cell is left, as each is skipped. " + example);
    }
    print_note(fmt::format("skipping {}, such as {}", counted(skipped, "cell"), example));
  }
  return plan;
}

}  // namespace sketchlab
