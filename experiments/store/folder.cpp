#include "sketchlab/experiments/store/folder.h"

#include <fcntl.h>
#include <fmt/ranges.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>

#include "sketchlab/experiments/config/load.h"
#include "sketchlab/experiments/reference/cache.h"
#include "sketchlab/experiments/store/build_stamp.h"
#include "sketchlab/experiments/store/derived.h"
#include "sketchlab/experiments/store/environment.h"
#include "sketchlab/experiments/store/journal.h"
#include "sketchlab/experiments/store/tables.h"
#include "sketchlab/support/file_io.h"

namespace sketchlab {
namespace {

constexpr const char* kLockName = ".lock";

constexpr std::array kTableNames{"trials.csv",   "summary.csv", "verdicts.csv",   "timings.csv",
                                 "rounding.csv", "series.csv",  "predictions.csv"};
constexpr std::array kOtherResultNames{kJournalName, "references",  "figures",
                                       "tables",     "report.html", kApproximationsName};

bool has_sketchlab_manifest(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / kManifestName;
  return is_regular_file(path) && read_file(path).find("\"source_digest\"") != std::string::npos;
}

void require_same_run(const std::filesystem::path& folder, const JournalContents& journal,
                      const Plan& plan, const Registry& registry, std::vector<std::string>& notes) {
  std::vector<std::string> causes;
  try {
    const Manifest stored = read_manifest(folder);
    causes = differences(stored, journal.cells.empty() ? nullptr : &journal.cells, plan, registry);
    const Environment here = current_environment();
    if (stored.blas_kernel != here.blas_kernel || stored.vector_target != here.vector_target) {
      notes.push_back(
          fmt::format("the stored trials ran on other kernels ({}, {}); they agree with this "
                      "machine's to rounding, not to the last digit",
                      stored.blas_kernel, stored.vector_target));
    }
  } catch (const InputError& unreadable) {
    causes = {unreadable.what()};
  }
  if (causes.empty()) return;
  throw InputError(
      "{} holds the results of a different run:\n  {}\nChoose another folder with --out, or "
      "discard them with --fresh.",
      folder.string(), fmt::join(causes, "\n  "));
}

// A folder that was copied without its journal still holds results.
bool has_finished_trials(const std::filesystem::path& folder, const JournalContents& journal) {
  if (!journal.cells.empty()) return true;
  const std::filesystem::path table = folder / "trials.csv";
  return exists(table) && read_file(table).find(",ok,") != std::string::npos;
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / kLockName;
  try {
    create_folder(folder);
    descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0) throw WriteError(folder, errno);
  } catch (const WriteError& unusable) {
    throw InputError(unusable.what());
  }
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return;
  const int cause = errno;
  close(descriptor_);
  throw InputError(cause == EWOULDBLOCK
                       ? folder.string() + " is in use by another run; wait for it, or use --out"
                       : path.string() +
                             ": cannot lock it: " + std::generic_category().message(cause));
}

FolderLock::~FolderLock() { close(descriptor_); }

void require_own_folder(const std::filesystem::path& folder) {
  if (!exists(folder)) return;
  if (!is_directory(folder)) throw InputError(folder.string() + " is a file, not a folder");
  if (exists(folder / kLockName) && exists(folder / kJournalName)) return;
  if (has_sketchlab_manifest(folder)) return;
  std::vector<std::string> names(kTableNames.begin(), kTableNames.end());
  names.insert(names.end(), kOtherResultNames.begin(), kOtherResultNames.end());
  names.insert(names.end(), {kManifestName, kConfigName});
  for (const std::string& name : names) {
    if (!exists(folder / name)) continue;
    throw InputError(
        "{} is not a results folder, and a run would overwrite its {}; choose another with --out",
        folder.string(), name);
  }
}

std::vector<std::string> load_for_resume(const std::filesystem::path& folder, const Plan& plan,
                                         const Registry& registry, Results& results) {
  std::vector<std::string> notes;
  const JournalContents journal = read_journal(folder, plan, results);
  if (!has_finished_trials(folder, journal)) return notes;
  require_same_run(folder, journal, plan, registry, notes);
  if (journal.damaged > 0) {
    notes.push_back(fmt::format("lines of {} that are cut short or damaged, and not used: {}",
                                kJournalName, journal.damaged));
  }
  if (journal.unplanned > 0) {
    notes.push_back(
        fmt::format("{} stored trials have other seeds; they stay in {}, and out of the tables",
                    journal.unplanned, kJournalName));
  }
  read_references(folder, plan, results);
  return notes;
}

void read_references(const std::filesystem::path& folder, const Plan& plan, Results& results) {
  for (std::size_t i = 0; i < plan.draws.size(); ++i) {
    const std::filesystem::path path = facts_path(folder, plan, i);
    try {
      if (!results.facts[i] && exists(path)) results.facts[i] = read_facts(path);
    } catch (const InputError&) {
      continue;  // a run computes it again
    }
  }
}

void discard_tables(const std::filesystem::path& folder) {
  for (const char* name : kTableNames) remove_all(folder / name);
}

void discard_results(const std::filesystem::path& folder) {
  // The manifest stays until it is rewritten: it marks the folder as a results folder.
  discard_tables(folder);
  for (const char* name : kOtherResultNames) remove_all(folder / name);
}

void record_plan(const std::filesystem::path& folder, const Plan& plan, int threads,
                 const std::optional<Shard>& shard) {
  write_manifest(folder, plan, threads, shard);
  record_config(folder, plan);
}

void record_config(const std::filesystem::path& folder, const Plan& plan) {
  const std::string text = to_yaml(plan.config);
  try {
    // Comments that the user added there stay.
    if (to_yaml(read_yaml(folder / kConfigName)) == text) return;
  } catch (const InputError&) {
    remove(folder / kConfigName);
  }
  write_file(folder / kConfigName, text);
}

std::filesystem::path cache_path(const PlannedMatrix& matrix) {
  const std::filesystem::path folder = shared_cache_folder();
  if (folder.empty()) return {};
  // Fresh noise leaves the matrix as it is. A fresh matrix is used once.
  const std::vector<std::string> fresh = seeds_by_trial(matrix.arguments);
  if (!fresh.empty() && fresh != std::vector<std::string>{"noise_seed"}) return {};
  // The last digits of a reference depend on the program and on the kernels.
  const Environment here = current_environment();
  const std::string key = fmt::format("{} {} {} {} {}", matrix.content, build_stamp::kSourceDigest,
                                      here.blas, here.blas_kernel, here.vector_target);
  return folder / content_hash(key);
}

StoredPlan open_stored_plan(const std::filesystem::path& folder, const Registry& registry,
                            const std::optional<Node>& plots) {
  Manifest manifest = read_manifest(folder);
  Node config = exists(folder / kConfigName) ? read_yaml(folder / kConfigName) : manifest.config;
  if (plots && config.is_map()) config.set("plots", *plots);
  // A derived metric is computed anew, and the config may no longer have it.
  std::erase_if(manifest.metrics.children,
                [&](const Node& metric) { return contains(manifest.derived, metric.text); });
  Plan plan = make_plan(std::move(config), registry, manifest.metadata());
  return {std::move(manifest), std::move(plan)};
}

void require_whole_run(const std::filesystem::path& folder) {
  if (const std::optional<Shard> shard = read_manifest(folder).shard) {
    throw std::runtime_error(
        fmt::format("{} holds only shard {}; 'sketchlab merge' joins the shards", folder.string(),
                    to_text(*shard)));
  }
}

StoredResults read_stored_results(const std::filesystem::path& folder, const Plan& plan) {
  require_whole_run(folder);
  if (!exists(folder / "trials.csv")) {
    throw std::runtime_error(folder.string() +
                             " has no trials.csv: the run did not finish. Run it again to resume.");
  }
  StoredResults stored{Results(plan)};
  stored.unplanned = read_trials_table(folder, plan, stored.results);
  for (std::size_t i = 0; i < plan.draws.size(); ++i) {
    const std::filesystem::path path = facts_path(folder, plan, i);
    if (exists(path)) stored.results.facts[i] = read_facts(path);
  }
  derive_metrics(plan, stored.results);
  return stored;
}

}  // namespace sketchlab
