// The batch scripts of a sharded run, and Slurm's own commands.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sketchlab {

// Holds the config as it was submitted, the scripts, their logs and the job numbers.
std::filesystem::path jobs_folder(const std::filesystem::path& folder);

struct SlurmRun {
  std::filesystem::path folder;  // of the results, absolute
  std::size_t shards = 1;
  std::vector<std::size_t> unfinished;  // increasing
  std::int64_t at_once = 0;             // 0 for no limit
  std::string run_flags;
  std::string merge_flags;
  std::vector<std::string> sbatch_options;
};

// The commands that `submit_jobs` would run, and their scripts.
void print_jobs(const SlurmRun& run);

// An array of the unfinished shards, if any, and a merge that waits for it.
void submit_jobs(const SlurmRun& run);

// Throws InputError if jobs that were submitted for this folder are still queued or running.
void require_no_active_jobs(const std::filesystem::path& folder);

}  // namespace sketchlab
