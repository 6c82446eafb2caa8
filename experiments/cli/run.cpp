#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "sketchlab/experiments/cli/command.h"
#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/experiments/cli/planning.h"
#include "sketchlab/experiments/cli/plotting.h"
#include "sketchlab/experiments/cli/verdict_report.h"
#include "sketchlab/experiments/runner/budget.h"
#include "sketchlab/experiments/runner/interrupt.h"
#include "sketchlab/experiments/runner/judging.h"
#include "sketchlab/experiments/runner/progress.h"
#include "sketchlab/experiments/runner/runner.h"
#include "sketchlab/experiments/store/environment.h"
#include "sketchlab/experiments/store/folder.h"
#include "sketchlab/experiments/store/journal.h"
#include "sketchlab/experiments/store/tables.h"
#include "sketchlab/generators/files/file_io.h"
#include "sketchlab/generators/files/text.h"
#include "sketchlab/generators/memory.h"

namespace sketchlab {
namespace {

std::filesystem::path output_folder(const Invocation& invocation, const Plan& plan) {
  if (invocation.has("out")) return invocation.value("out");
  // Another file is another experiment, and must not collide with the config's own results.
  const std::string suffix =
      invocation.has("matrix")
          ? "-" + std::filesystem::path(invocation.value("matrix")).filename().string()
          : "";
  return std::filesystem::path("results") / (plan.name + suffix);
}

std::string plan_size(const Plan& plan) {
  return fmt::format("{}: {}, {}, {}, {}", plan.name,
                     counted(plan.matrices.size(), "matrix", "matrices"),
                     counted(plan.cells.size(), "cell"), counted(plan.seeds.size(), "seed"),
                     counted(plan.trials(), "trial"));
}

// An external method's code may have changed. Returns the cells whose trials are set aside.
std::set<std::string> set_aside_external(const Invocation& invocation, const Plan& plan,
                                         Results& results) {
  std::set<std::string> cells;
  for (std::size_t i = 0; i < plan.cells.size() && !invocation.has("resume-external"); ++i) {
    if (!plan.cells[i].variant.method->external || plan.cells[i].skipped()) continue;
    cells.insert(plan.cells[i].id);
    results.store_for_all_seeds(i, {});
  }
  return cells;
}

ExitStatus dry_run(const Invocation& invocation, const Plan& plan, const RunOptions& options) {
  constexpr std::size_t kMostCellsShown = 200;
  TextRows rows;
  for (const Cell& cell :
       std::span(plan.cells).first(std::min(plan.cells.size(), kMostCellsShown))) {
    const MatrixShape& shape = plan.matrix_of(cell).shape;
    rows.push_back({cell.id, fmt::format("{} x {}", shape.rows, shape.cols),
                    plan.label(cell) + (cell.skipped() ? " (skipped)" : "")});
  }
  print_table(rows);
  if (rows.size() < plan.cells.size()) {
    print_line("and " + counted(plan.cells.size() - rows.size(), "more cell"));
  }
  print_line("\n" + plan_size(plan));
  print_line(fmt::format("memory: about {} on {}; this machine has {}",
                         format_bytes(plan_budget(plan, options.threads, usable_memory()).bytes),
                         counted(options.threads, "thread"), format_bytes(usable_memory())));
  require_plan_fits(plan);
  Results results(plan);
  require_own_folder(options.folder);
  if (!invocation.has("fresh")) {
    print_notes(load_for_resume(options.folder, plan, invocation.registry, results));
  }
  set_aside_external(invocation, plan, results);
  print_line(fmt::format("to run: {}, into {}", counted(results.count(Status::kMissing), "trial"),
                         options.folder.string()));
  return kFine;
}

void announce(const Plan& plan, const Results& results, int threads) {
  if (current_environment().blas_kernel == "Prescott") {
    print_note(
        "OpenBLAS does not know this CPU and uses its slow Prescott kernel; a newer "
        "OpenBLAS, or OPENBLAS_CORETYPE, gives a faster one");
  }
  const std::size_t stored = results.count(Status::kOk);
  print_status(fmt::format("{}{}; running {} on {}", plan_size(plan),
                           stored > 0 ? fmt::format("; resuming with {} stored", stored) : "",
                           results.count(Status::kMissing), counted(threads, "thread")));
}

ExitStatus run_experiment(const Invocation& invocation) {
  const auto start = std::chrono::steady_clock::now();
  const int threads = invocation.threads();
  const Plan plan = plan_from_arguments(invocation);
  const RunOptions options{output_folder(invocation, plan), threads, InterruptGuard::triggered};
  if (invocation.has("dry-run")) return dry_run(invocation, plan, options);
  for (const auto& method : plan.external_methods) require_permission(invocation, *method);
  require_plan_fits(plan);
  Results results(plan);

  const std::filesystem::path& folder = options.folder;
  require_own_folder(folder);
  const FolderLock lock(folder);
  if (invocation.has("fresh")) {
    discard_results(folder);
  } else {
    print_notes(load_for_resume(folder, plan, invocation.registry, results));
  }
  const std::set<std::string> outdated = set_aside_external(invocation, plan, results);
  announce(plan, results, threads);
  std::vector<Judgement> judgements;
  try {
    const InterruptGuard guard;
    drop_from_journal(folder, outdated);
    record_plan(folder, plan, threads);
    run_missing_trials(plan, options, results);
    judgements = judge_results(plan, results);
    write_tables(folder, plan, results, judgements);
  } catch (const WriteError& error) {
    print_status(
        fmt::format("error: {}\nThe finished trials are kept. Once the folder can be "
                    "written, run again without --fresh to go on.",
                    error.what()));
    return kIncomplete;
  }

  const ExitStatus status = print_verdicts(folder, plan, results, judgements);
  if (InterruptGuard::triggered()) {
    print_status("Interrupted. Run again without --fresh to go on.");
    return status;
  }
  if (!invocation.has("no-report") && results.count(Status::kOk) > 0) {
    const std::string problem = draw_figures(folder);
    if (!problem.empty()) print_note("no figures: " + problem);
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  print_line(
      fmt::format("Results are in {} ({}).", folder.string(), format_duration(elapsed.count())));
  return status;
}

}  // namespace

Command run_command() {
  return {"run",
          {"CONFIG"},
          "Run an experiment, or resume it, and judge the guarantees",
          {{"out", "DIR", "the results folder (default: results/NAME)"},
           matrix_option(),
           set_option(),
           threads_option(),
           {"dry-run", "", "show the cells, trials and memory, and write nothing"},
           {"fresh", "", "discard the results in the folder first"},
           {"no-report", "", "draw no figures"},
           allow_external_option(),
           {"resume-external", "",
            "keep their stored trials too, trusting that their code is unchanged"}},
          run_experiment};
}

}  // namespace sketchlab
