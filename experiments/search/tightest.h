// The search for the tightest case of each target.
//
// Random candidates come first, and the optimiser then climbs from the best of them in two rounds.
// Within a round all candidates have the same seeds, so that their differences are not noise. The
// best ones have then been lucky in those seeds, and are measured on new ones before each round.
// At the end they race against variations of themselves.
#pragma once

#include "sketchlab/experiments/search/evaluator.h"

namespace sketchlab::search {

using Announce = std::function<void(const std::string&)>;

// A target that applies to no candidate is left out. It spends at most about that many trials.
std::map<Target, Lead> tightest_cases(Space& space, Evaluator& evaluator, std::size_t trials,
                                      const Announce& announce);

}  // namespace sketchlab::search
