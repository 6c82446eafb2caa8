#include "sketchlab/experiments/cli/plotting.h"

#include <cstdlib>

#include "sketchlab/experiments/cli/installation.h"
#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/experiments/config/load.h"
#include "sketchlab/experiments/runner/trial.h"
#include "sketchlab/experiments/store/folder.h"
#include "sketchlab/experiments/store/manifest.h"
#include "sketchlab/support/subprocess.h"

namespace sketchlab {
namespace {

// Both first drop the current folder from the path, so no stray file there is imported.
constexpr const char* kProbeScript =
    "import sys; sys.path[:] = filter(None, sys.path); import importlib.util as u; "
    "sys.exit(not all(map(u.find_spec, sys.argv[1:])))";
constexpr const char* kLaunchScript =
    "import sys; sys.path[:] = [sys.argv.pop(1), *filter(None, sys.path)]; import runpy; "
    "runpy.run_module('plotting', run_name='__main__')";

using Words = std::vector<std::string>;

// Empty if none has them all.
std::string python_with(const Words& candidates, const Words& modules) {
  for (const std::string& python : candidates) {
    const Words probe = joined({python, "-c", kProbeScript}, modules);
    if (run_program(probe, {.quiet = true}).succeeded) return python;
  }
  return "";
}

}  // namespace

std::string draw_report(const std::filesystem::path& folder, const Plan& plan, int threads) {
  const char* chosen = std::getenv("SKETCHLAB_PYTHON");
  const bool overridden = chosen != nullptr && *chosen != '\0';
  // The python3 first on PATH may lack the system's modules.
  const Words candidates =
      overridden ? Words{chosen} : Words{"python3", "/usr/bin/python3", "python"};
  std::string python = python_with(candidates, {"matplotlib", "pandas", "jinja2", "scipy"});
  if (python.empty()) python = python_with(candidates, {"matplotlib", "pandas"});  // figures alone
  if (python.empty()) {
    return overridden
               ? "SKETCHLAB_PYTHON is " + candidates[0] +
                     ", which is not a Python with matplotlib and pandas"
               : "no Python has matplotlib and pandas; install them, or set SKETCHLAB_PYTHON";
  }
  print_notes(save_approximations(folder, plan, threads));
  // The user may have changed them in config.yaml since the run. -B writes no bytecode.
  const auto section = [&](const char* key) {
    return plan.config.find(key) != nullptr ? node_as_json(*plan.config.find(key)) : "null";
  };
  const bool drawn = run_program({python, "-B", "-c", kLaunchScript, data_folder(), "--processes",
                                  std::to_string(threads), "--plots", section("plots"), "--ranking",
                                  section("ranking"), "--", folder})
                         .succeeded;
  return drawn ? "" : "the plotting package failed under " + python;
}

void report_if_wanted(const Invocation& invocation, const std::filesystem::path& folder,
                      const Plan& plan, const Results& results) {
  if (invocation.has("no-report") || results.count(Status::kOk) == 0) return;
  const std::string problem = draw_report(folder, plan, invocation.threads());
  if (!problem.empty()) print_note("no figures: " + problem);
}

Command report_command() {
  const auto draw = [](const Invocation& invocation) {
    const std::filesystem::path folder = invocation.operands[0];
    std::optional<Node> plots;
    if (invocation.has("plots")) plots = parse_yaml(invocation.value("plots"), "--plots");
    const StoredPlan stored = open_stored_plan(folder, invocation.registry, plots);
    require_whole_run(folder);
    if (invocation.has("prepare")) {
      print_notes(save_approximations(folder, stored.plan, invocation.threads()));
      return kFine;
    }
    const std::string problem = draw_report(folder, stored.plan, invocation.threads());
    if (!problem.empty()) throw InputError("no figures: " + problem);
    return kFine;
  };
  return {"report",
          {"DIR"},
          "Write the figures, tables and report.html of stored results",
          {{"plots", "LIST", "draw these instead of the config's, as in '[{x: k, y: rank}]'"},
           {"prepare", "", "check the plots and save the images that they need, but draw nothing"},
           kThreadsOption},
          draw};
}

}  // namespace sketchlab
