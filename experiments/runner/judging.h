#pragma once

#include "sketchlab/experiments/store/results.h"

namespace sketchlab {

// Every guarantee and claim of every cell, in the plan's order. The statistical tests share the
// plan's alpha equally (Bonferroni), which holds however they depend on each other.
std::vector<Judgement> judge_results(const Plan& plan, const Results& results);

}  // namespace sketchlab
