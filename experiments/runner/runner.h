// Runs the trials that a plan still lacks. A few matrices are in memory at a time, and the threads
// take trials from them one by one. A thread with none left helps inside the others' products.
#pragma once

#include "sketchlab/experiments/store/results.h"

namespace sketchlab {

struct RunOptions {
  std::filesystem::path folder;
  int threads = 1;
  std::function<bool()> should_stop = [] { return false; };
  TrialFilter wanted = every_trial;
};

// Each trial goes into the folder's journal as it finishes. Throws WriteError if it cannot.
void run_missing_trials(const Plan& plan, const RunOptions& options, Results& results);

}  // namespace sketchlab
