#pragma once

#include "sketchlab/experiments/search/evaluator.h"

namespace sketchlab::search {

// Both change a case within the config's intervals, test each change on that many seeds, and spend
// about that many trials at most.

// With fewer falls in its spectra, smaller integers and rounder numbers. It still fails clearly.
Candidate simplest_failure(Space& space, Evaluator& evaluator, const Candidate& candidate,
                           const Target& target, std::size_t seeds, std::size_t trials);

// A case that holds, with fewer falls and rounder numbers. It is as tight to two digits.
Candidate tidied(Space& space, Evaluator& evaluator, const Candidate& candidate,
                 const Target& target, std::size_t seeds, std::size_t trials);

}  // namespace sketchlab::search
