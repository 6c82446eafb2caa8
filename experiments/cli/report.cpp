#include "sketchlab/experiments/cli/command.h"
#include "sketchlab/experiments/cli/plotting.h"
#include "sketchlab/experiments/store/folder.h"
#include "sketchlab/generators/input_error.h"

namespace sketchlab {

Command report_command() {
  const auto draw = [](const Invocation& invocation) {
    const std::filesystem::path folder = invocation.operands[0];
    open_stored_plan(folder, invocation.registry);
    const std::string problem = draw_figures(folder);
    if (!problem.empty()) throw InputError("no figures: " + problem);
    return kFine;
  };
  return {"report", {"DIR"}, "Draw the figures of stored results", {}, draw};
}

}  // namespace sketchlab
