// How much a plan may do at once within the machine's memory.
#pragma once

#include "sketchlab/experiments/config/plan.h"

namespace sketchlab {

struct Budget {
  std::size_t matrices = 1;  // held at once
  std::size_t trials = 1;    // running at once on each
  double bytes = 0;          // an estimate of the peak
};

Budget plan_budget(const Plan& plan, int threads, double memory);

// Throws InputError, naming the matrix, if one cannot run even alone.
void require_plan_fits(const Plan& plan);

}  // namespace sketchlab
