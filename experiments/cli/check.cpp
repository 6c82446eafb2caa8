#include <fmt/core.h>

#include "sketchlab/experiments/cli/command.h"
#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/experiments/cli/verdict_report.h"
#include "sketchlab/experiments/runner/judging.h"
#include "sketchlab/experiments/store/folder.h"
#include "sketchlab/experiments/store/tables.h"
#include "sketchlab/generators/files/text.h"

namespace sketchlab {
namespace {

ExitStatus check_folder(const Invocation& invocation) {
  const std::filesystem::path folder = invocation.operands[0];
  const Plan plan = open_stored_plan(folder, invocation.registry).plan;
  if (!exists(folder / "trials.csv")) {
    print_status(
        fmt::format("error: {} has no trials.csv: the run did not finish. Run it again to "
                    "resume.",
                    folder.string()));
    return kIncomplete;
  }
  Results results(plan);
  if (const std::size_t unplanned = read_trials_table(folder, plan, results); unplanned > 0) {
    print_note(fmt::format("not judging {} of trials.csv that config.yaml does not ask for",
                           counted(unplanned, "row")));
  }
  for (std::size_t i = 0; i < plan.matrices.size(); ++i) {
    const std::filesystem::path path = facts_path(folder, plan.matrices[i]);
    if (exists(path)) results.facts[i] = read_facts(path);
  }
  return print_verdicts(folder, plan, results, judge_results(plan, results));
}

}  // namespace

Command check_command() {
  return {"check", {"DIR"}, "Judge stored trials again, changing no file", {}, check_folder};
}

}  // namespace sketchlab
