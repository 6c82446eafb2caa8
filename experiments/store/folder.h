// A results folder as a whole: who may write to it, and what of it a new run may keep.
#pragma once

#include "sketchlab/experiments/store/manifest.h"
#include "sketchlab/experiments/store/results.h"

namespace sketchlab {

inline constexpr const char* kConfigName = "config.yaml";
inline constexpr const char* kApproximationsName = "approximations";

// Creates the folder and holds it against other runs. The system lets go if the process dies.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

 private:
  int descriptor_ = -1;
};

// Throws InputError if a run would overwrite files there that no run wrote.
void require_own_folder(const std::filesystem::path& folder);

// Fills in the stored trials and references that the plan can use, and returns notes for the user.
// Throws InputError, saying what differs, if the folder holds other results. It changes no file.
std::vector<std::string> load_for_resume(const std::filesystem::path& folder, const Plan& plan,
                                         const Registry& registry, Results& results);

// Removes what a run wrote.
void discard_results(const std::filesystem::path& folder);

// Removes the CSV tables, which the journal can give again.
void discard_tables(const std::filesystem::path& folder);

// Fills in the references that the results lack and the folder has. A damaged one is left out.
void read_references(const std::filesystem::path& folder, const Plan& plan, Results& results);

// config.yaml; and that with manifest.json.
void record_config(const std::filesystem::path& folder, const Plan& plan);
void record_plan(const std::filesystem::path& folder, const Plan& plan, int threads,
                 const std::optional<Shard>& shard);

std::filesystem::path cache_path(const PlannedMatrix& matrix);

struct StoredPlan {
  Manifest manifest;
  Plan plan;  // from config.yaml, so claims may be added there
};

// Needs none of the input files. `plots` replaces that section.
StoredPlan open_stored_plan(const std::filesystem::path& folder, const Registry& registry,
                            const std::optional<Node>& plots = {});

// Throws std::runtime_error if the folder holds a shard.
void require_whole_run(const std::filesystem::path& folder);

struct StoredResults {
  Results results;
  std::size_t unplanned = 0;  // rows of trials.csv that the plan does not ask for
};

// From trials.csv and the references. Throws std::runtime_error if the run wrote no tables.
StoredResults read_stored_results(const std::filesystem::path& folder, const Plan& plan);

}  // namespace sketchlab
