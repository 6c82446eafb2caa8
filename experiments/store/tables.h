// The CSV files of a results folder. docs/results.md describes their columns.
#pragma once

#include "sketchlab/experiments/store/results.h"

namespace sketchlab {

// All five tables. Missing trials have no row.
void write_tables(const std::filesystem::path& folder, const Plan& plan, const Results& results,
                  const std::vector<Judgement>& judgements);

// trials.csv and timings.csv alone, as a shard has them.
void write_trial_tables(const std::filesystem::path& folder, const Plan& plan,
                        const Results& results, const TrialFilter& wanted);

// Reads trials.csv. Returns the number of rows that are not in the plan.
std::size_t read_trials_table(const std::filesystem::path& folder, const Plan& plan,
                              Results& results, const TrialFilter& wanted = every_trial);

// references/ID.csv, for the matrix with that id.
std::filesystem::path facts_path(const std::filesystem::path& folder, const PlannedMatrix& matrix);
void write_facts(const std::filesystem::path& path, const Facts& facts);
Facts read_facts(const std::filesystem::path& path);

}  // namespace sketchlab
