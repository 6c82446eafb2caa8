// How near the trials of one candidate come to breaking a bound.
#pragma once

#include "sketchlab/experiments/store/results.h"

namespace sketchlab::search {

struct Reading {
  Verdict verdict;
  ClaimKind kind = ClaimKind::kAlways;
  Relation relation = Relation::kAtMost;
  double delta = kNoValue;
  std::size_t index = 0;  // in a series, from 1

  // Both are 1 on the bound and larger past it, and leave out what rounding or noise
  // could explain. So a search gains nothing from either. They are -inf without a verdict.
  //
  // The first is in units of the bound. Where the best possible error is most of the bound, it is
  // near 1 for any method, so the second is mostly in units of what the bound allows above that
  // error.
  double closeness = -HUGE_VAL;
  double score = -HUGE_VAL;

  [[nodiscard]] bool is_judged() const { return score > -HUGE_VAL; }
  // Past the bound in these trials, significantly or not.
  [[nodiscard]] bool is_beyond() const;
  // It fails so clearly that five times as many other seeds should make it fail in a whole run, in
  // which other guarantees take their shares of alpha.
  [[nodiscard]] bool is_decisive(double alpha) const;
};

Reading reading_of(const Judgement& judgement);

}  // namespace sketchlab::search
