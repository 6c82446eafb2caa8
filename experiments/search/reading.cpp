#include "sketchlab/experiments/search/reading.h"

#include <cmath>

namespace sketchlab::search {
namespace {

double past_bound(const Reading& reading) {
  const Verdict& verdict = reading.verdict;
  return excess({.relation = reading.relation}, verdict.observed, verdict.bound) -
         verdict.allowance;
}

double share_broken(const Verdict& verdict) {
  return static_cast<double>(verdict.exceedances.value_or(0)) /
         static_cast<double>(verdict.trials + verdict.exempt + verdict.uncounted);
}

double score_in(const Reading& reading, double unit) {
  const Verdict& verdict = reading.verdict;
  // The mean of a skewed sample is often well below its expectation, which an identity would count.
  const double doubt =
      std::fmax(verdict.standard_error, 0) * (reading.relation == Relation::kEquals ? 3 : 1.5);
  const double score = 1 + (past_bound(reading) - doubt) / (unit > 0 ? unit : 1);
  if (verdict.statistic == "worst") {
    // Other seeds must break the bound too, so what counts is how many do.
    return score > 1 ? 1 + share_broken(verdict) * (1 + std::log(score)) : score;
  }
  if (verdict.statistic != "quantile" || score <= 1) return score;
  const double share = share_broken(verdict);
  const double delta = reading.delta;
  const double deviation = std::sqrt(share * (1 - share) / static_cast<double>(verdict.trials));
  const double surplus =
      (share - deviation - delta) / std::sqrt(std::max(delta, share) * (1 - delta));
  return 1 + surplus * (surplus > 0 ? 1 : 0.01);
}

}  // namespace

bool Reading::is_beyond() const { return is_judged() && past_bound(*this) > 0; }

bool Reading::is_decisive(double alpha) const {
  if (verdict.outcome != Outcome::kFail) return false;
  return verdict.statistic == "worst"
             ? verdict.exceedances >= std::min<std::size_t>(3, verdict.trials)
             : verdict.p_value <= alpha / 50;
}

Reading reading_of(const Judgement& judgement) {
  Reading reading{judgement.verdict, judgement.kind, judgement.relation, judgement.delta,
                  judgement.index};
  const Verdict& verdict = reading.verdict;
  if (verdict.trials == 0) return reading;
  const double size = std::abs(verdict.bound);
  const bool has_floor = reading.relation == Relation::kAtMost && verdict.floor > 0;
  reading.closeness = score_in(reading, size + verdict.allowance);
  const double above_floor = score_in(
      reading, (has_floor ? std::max(size - verdict.floor, size / 100) : size) + verdict.allowance);
  // The small part still guides a search among optimal results.
  reading.score = 0.9 * above_floor + 0.1 * reading.closeness;
  return reading;
}

}  // namespace sketchlab::search
