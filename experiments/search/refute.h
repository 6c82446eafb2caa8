// From a space of cases to one case and its verdict.
//
// A search picks what its seeds flattered, so nothing that it measured is evidence. The case, the
// target and the number of seeds are all settled first. Then there is one test, on other seeds.
#pragma once

#include "sketchlab/experiments/search/tightest.h"

namespace sketchlab::search {

struct Finding {
  Target target;
  Plan plan;                          // of the case
  std::vector<Judgement> judgements;  // all of that plan's; none if a trial failed
  std::map<Target, Lead> tightest;    // as the search measured them
};

// From the estimated cost of a trial, so that it is the same on every machine.
std::size_t default_trials(Space& space);

// Throws InputError if no candidate meets the hypotheses, and Interrupted.
Finding refute(Space& space, Evaluator& evaluator, std::size_t trials, const Announce& announce);

}  // namespace sketchlab::search
