#include "sketchlab/experiments/cli/slurm_jobs.h"

#include <fmt/ranges.h>
#include <unistd.h>

#include <set>
#include <sstream>

#include "sketchlab/experiments/cli/command.h"
#include "sketchlab/experiments/cli/installation.h"
#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/experiments/store/shard_folders.h"
#include "sketchlab/support/file_io.h"
#include "sketchlab/support/subprocess.h"

namespace sketchlab {
namespace {

// With --exclusive a job has the whole node, and no CPUs per task.
std::string threads_lines() {
  return fmt::format(
      "threads=${{SLURM_CPUS_PER_TASK:-${{SLURM_CPUS_ON_NODE:-1}}}}\n"
      "[ \"$threads\" -le {0} ] || threads={0}\n",
      kMostThreads);
}

struct BatchJob {
  std::string name;
  std::string script;
  std::vector<std::string> fixed_options;  // they follow the user's, and so prevail
};

// As sbatch prints it: NUMBER, or NUMBER;CLUSTER.
struct JobId {
  explicit JobId(const std::string& text)
      : number(text.substr(0, text.find(';'))),
        cluster(text.substr(std::min(number.size() + 1, text.size()))) {}

  [[nodiscard]] std::vector<std::string> cluster_option() const {
    return cluster.empty() ? std::vector<std::string>() : std::vector{"--clusters=" + cluster};
  }

  std::string number;
  std::string cluster;
};

// "0-2,5"
std::string index_ranges(const std::vector<std::size_t>& indices) {
  std::vector<std::string> ranges;
  for (std::size_t begin = 0, end = 0; begin < indices.size(); begin = end) {
    while (end < indices.size() && indices[end] - indices[begin] == end - begin) ++end;
    ranges.push_back(end - begin == 1 ? std::to_string(indices[begin])
                                      : fmt::format("{}-{}", indices[begin], indices[end - 1]));
  }
  return join(ranges, ",");
}

BatchJob array_job(const SlurmRun& run) {
  return {"shards",
          fmt::format("#!/bin/sh\n"
                      "#SBATCH --job-name=sketchlab-shards\n"
                      "#SBATCH --array={0}{1}\n"
                      "#SBATCH --output=shard-%a.log\n"
                      "{2}"
                      "exec {3} run {4} \\\n"
                      "  --shard \"$SLURM_ARRAY_TASK_ID/{5}\" --threads \"$threads\"{6} \\\n"
                      "  --out {7}/\"$SLURM_ARRAY_TASK_ID-of-{5}\"\n",
                      index_ranges(run.unfinished),
                      run.at_once > 0 ? fmt::format("%{}", run.at_once) : "", threads_lines(),
                      shell_word(program_path()), shell_word(jobs_folder(run.folder) / kConfigName),
                      run.shards, run.run_flags, shell_word(run.folder / kShardsName))};
}

BatchJob merge_job(const SlurmRun& run) {
  return {"merge",
          fmt::format("#!/bin/sh\n"
                      "#SBATCH --job-name=sketchlab-merge\n"
                      "{}"
                      "exec {} merge --threads \"$threads\"{} {} \\\n"
                      "  {}/*-of-{}\n",
                      threads_lines(), shell_word(program_path()), run.merge_flags,
                      shell_word(run.folder), shell_word(run.folder / kShardsName), run.shards),
          {"--output=merge.log"}};
}

std::filesystem::path script_path(const SlurmRun& run, const BatchJob& job) {
  return jobs_folder(run.folder) / (job.name + ".sh");
}

// The merge runs however the array ends, so that its log names the unfinished shards.
std::vector<std::string> sbatch_words(const SlurmRun& run, const BatchJob& job,
                                      const std::string& after) {
  std::vector<std::string> words{"sbatch", "--parsable",
                                 "--chdir=" + jobs_folder(run.folder).string()};
  // A quiet sbatch would not print the job's number.
  std::ranges::copy_if(
      run.sbatch_options, std::back_inserter(words), [](const std::string& option) {
        return option != "-Q" &&
               !(option.starts_with("--qu") && std::string_view("--quiet").starts_with(option));
      });
  words = joined(words, JobId(after).cluster_option());
  if (!after.empty()) words.push_back("--dependency=afterany:" + JobId(after).number);
  return concatenated<std::string>({words, job.fixed_options, {script_path(run, job)}});
}

void print_job(const SlurmRun& run, const BatchJob& job, const std::string& after) {
  std::string line = "#";
  for (const std::string& word : sbatch_words(run, job, after)) line += " " + shell_word(word);
  print_line(line + "\n" + job.script);
}

// Returns the job's id.
std::string submit_job(const SlurmRun& run, const BatchJob& job, const std::string& after) {
  write_file(script_path(run, job), job.script);
  const ProgramOutcome sbatch = run_program(sbatch_words(run, job, after), {.capture = true});
  if (!sbatch.started) throw InputError("sbatch is not on PATH; --dry-run prints the scripts");
  std::string id;
  std::istringstream lines(sbatch.output);
  for (std::string line; std::getline(lines, line);) id = line;
  if (!sbatch.succeeded || !parse_integer(JobId(id).number)) {
    throw InputError("sbatch did not take " + script_path(run, job).string());
  }
  write_file(jobs_folder(run.folder) / "jobs.txt", after + " " + id + "\n");
  return id;
}

std::set<std::string> words_in(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

// The user's jobs on that job's cluster, with no variable to filter them. Empty if squeue fails.
std::optional<std::set<std::string>> queued_beside(const JobId& job) {
  std::vector<std::string> words{"env", "-u", "SLURM_CLUSTERS"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string variable = *entry;
    if (variable.starts_with("SQUEUE_"))
      words.insert(words.end(), {"-u", variable.substr(0, variable.find('='))});
  }
  words.insert(words.end(), {"squeue", "--me", "--all", "--noheader", "--format=%F"});
  const ProgramOutcome squeue = run_program(joined(words, job.cluster_option()), {.capture = true});
  return squeue.succeeded ? std::optional(words_in(squeue.output)) : std::nullopt;
}

}  // namespace

std::filesystem::path jobs_folder(const std::filesystem::path& folder) { return folder / "slurm"; }

void print_jobs(const SlurmRun& run) {
  if (!run.unfinished.empty()) print_job(run, array_job(run), "");
  print_job(run, merge_job(run), run.unfinished.empty() ? "" : "ARRAY");
}

void submit_jobs(const SlurmRun& run) {
  std::string array;
  if (!run.unfinished.empty()) {
    array = submit_job(run, array_job(run), "");
    print_line("Submitted job {}: shards {} of {}.", JobId(array).number,
               index_ranges(run.unfinished), run.shards);
  }
  print_line("Submitted job {}: the merge into {}.",
             JobId(submit_job(run, merge_job(run), array)).number, run.folder.string());
  print_line("The verdicts will be in " + (jobs_folder(run.folder) / "merge.log").string() + ".");
}

void require_no_active_jobs(const std::filesystem::path& folder) {
  const std::filesystem::path record = jobs_folder(folder) / "jobs.txt";
  if (!exists(record)) return;
  const std::vector<JobId> jobs =
      mapped(words_in(read_file(record)), [](const std::string& id) { return JobId(id); });
  if (jobs.empty()) return;
  const auto queued = queued_beside(jobs.front());
  if (!queued) {
    throw InputError(
        "squeue failed, so the earlier jobs for {} may still be in the queue. Try again; or if "
        "they have ended, remove {}",
        folder.string(), record.string());
  }
  std::vector<std::string> active = mapped(jobs, &JobId::number);
  std::erase_if(active, [&](const std::string& job) { return !queued->contains(job); });
  if (active.empty()) return;
  throw InputError("jobs for {} are still in the queue; wait, or run: scancel {}", folder.string(),
                   fmt::join(joined(jobs.front().cluster_option(), active), " "));
}

}  // namespace sketchlab
