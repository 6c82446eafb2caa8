#include "sketchlab/experiments/search/tightest.h"

#include <numeric>

#include "sketchlab/experiments/search/maximize.h"

namespace sketchlab::search {
namespace {

constexpr std::size_t kMostLeads = 8;

struct Round {
  const char* stage;
  std::size_t trials;
  std::size_t seeds;   // for each candidate
  std::size_t starts;  // for each target, at most
  double step;
  std::size_t falls;  // of a spectrum, that it moves
};

double score_of(const Lead& lead) { return lead.reading.score; }

class Searcher {
 public:
  Searcher(Space& space, Evaluator& evaluator, const Announce& announce)
      : space_(space), evaluator_(evaluator), announce_(announce) {}

  void explore(std::size_t trials, std::size_t seed_count) {
    evaluator_.begin("explore", trials);
    const Seeds seeds = evaluator_.fresh_seeds(seed_count);
    const std::size_t limit = evaluator_.spent() + trials;
    const std::vector<std::size_t> order = shuffled(all_choices());
    for (std::size_t i = 0; i == 0 || evaluator_.spent() < limit; ++i) {
      const std::size_t choice = order[i % order.size()];
      const Candidate candidate = i == 0 ? space_.neutral(choice) : space_.random(choice, random_);
      for (const auto& [target, reading] : evaluator_.read(candidate, space_.targets(), seeds))
        add_lead(target, {candidate, reading});
    }
    report();
  }

  void climb(const Round& round) {
    evaluator_.begin(round.stage, round.trials);
    const std::size_t limit = evaluator_.spent() + round.trials;
    measure_again(round.trials / 5, 4 * round.seeds);
    const Seeds seeds = evaluator_.fresh_seeds(round.seeds);
    std::map<Target, std::size_t> shares = budget_shares();
    std::size_t shares_left = 0;
    for (const auto& share : shares) shares_left += share.second;
    for (const auto& [target, share] : shares) {
      const std::size_t own_limit = evaluator_.spent() + left_until(limit) * share / shares_left;
      shares_left -= share;
      // A climb takes some tens of candidates to get anywhere, and may end before its limit.
      const std::vector<Lead> starts = std::exchange(leads_[target], {});
      const std::size_t planned =
          std::clamp<std::size_t>(left_until(own_limit) / (100 * seeds.count), 1, round.starts);
      for (std::size_t i = 0; i < starts.size() && left_until(own_limit) > 0; ++i) {
        const std::size_t allowed = left_until(own_limit) / (i < planned ? planned - i : 1);
        add_lead(target, climb_from(starts[i].candidate, target, seeds, round,
                                    evaluator_.spent() + allowed));
      }
      // The climbs may have fitted their seeds, so the best start stays in the race.
      std::vector<Lead>& found = leads_[target];
      if (!is_among(starts.front().candidate, found))
        found.insert(found.begin() + std::min<std::ptrdiff_t>(std::ssize(found), 1),
                     starts.front());
    }
    report();
  }

  std::map<Target, Lead> select(std::size_t trials, std::size_t least_seeds) {
    evaluator_.begin("select", trials);
    for (auto& [target, leads] : leads_) {
      const Lead& closest = evaluator_.closest.at(target);
      if (!is_among(closest.candidate, std::span(leads).first(1)))
        leads.insert(leads.begin() + 1, closest);
    }
    const std::size_t each = trials / std::max<std::size_t>(leads_.size(), 1);
    measure_again(trials, std::clamp<std::size_t>(each / 5, least_seeds, 2000));
    evaluator_.end();
    std::map<Target, Lead> best;
    for (const auto& [target, leads] : leads_) {
      best[target] =
          leads.front().reading.is_beyond()
              ? leads.front()
              : std::ranges::max(leads, {}, [](const Lead& one) { return one.reading.closeness; });
    }
    return best;
  }

  // Whether some candidate has clearly failed on seeds that had no part in choosing it.
  [[nodiscard]] bool has_refuted() const { return refuted_.has_value(); }

 private:
  [[nodiscard]] std::size_t left_until(std::size_t limit) const {
    return limit - std::min(limit, evaluator_.spent());
  }

  [[nodiscard]] std::vector<std::size_t> all_choices() const {
    std::vector<std::size_t> choices(space_.choice_count());
    std::iota(choices.begin(), choices.end(), 0);
    return choices;
  }

  std::vector<std::size_t> shuffled(std::vector<std::size_t> items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random_.below(i)]);
    return items;
  }

  bool is_among(const Candidate& candidate, std::span<const Lead> leads) {
    const std::string identity = space_.identity(candidate);
    return std::ranges::any_of(
        leads, [&](const Lead& one) { return space_.identity(one.candidate) == identity; });
  }

  void add_lead(const Target& target, const Lead& lead) {
    if (!lead.reading.is_judged()) return;
    std::vector<Lead>& leads = leads_[target];
    const auto place = std::ranges::upper_bound(leads, score_of(lead), std::greater<>(), score_of);
    if (place - leads.begin() >= static_cast<std::ptrdiff_t>(kMostLeads) ||
        is_among(lead.candidate, leads))
      return;
    leads.insert(place, lead);
    leads.resize(std::min(leads.size(), kMostLeads));
  }

  // The first few leads of each target, on new seeds. The others are dropped.
  void measure_again(std::size_t trials, std::size_t seed_count) {
    const Seeds seeds = evaluator_.fresh_seeds(seed_count);
    const auto earlier = std::exchange(leads_, {});
    for (const auto& [target, leads] : earlier) {
      const std::size_t affordable = std::max<std::size_t>(trials / earlier.size() / seed_count, 2);
      for (std::size_t i = 0; i < leads.size() && (i < affordable || !leads_.contains(target)); ++i)
        add_lead(target, {leads[i].candidate, evaluator_.read(leads[i].candidate, target, seeds)});
    }
    for (const auto& [target, leads] : leads_) {
      if (!refuted_ && leads.front().reading.is_decisive(evaluator_.alpha())) refuted_ = target;
    }
    if (refuted_ && leads_.contains(*refuted_))
      std::erase_if(leads_, [&](const auto& one) { return one.first != refuted_; });
  }

  // Most goes to the targets that seem to break.
  [[nodiscard]] std::map<Target, std::size_t> budget_shares() const {
    std::map<Target, std::size_t> shares;
    for (const auto& [target, leads] : leads_)
      shares[target] = score_of(leads.front()) > 1 ? 2 * leads_.size() : 1;
    return shares;
  }

  Lead climb_from(const Candidate& start, const Target& target, Seeds seeds, const Round& round,
                  std::size_t limit) {
    Lead best{start, evaluator_.read(start, target, seeds)};
    const auto attempt = [&](const Candidate& candidate) {
      const Reading reading = evaluator_.read(candidate, target, seeds);
      if (reading.score > score_of(best)) best = {candidate, reading};
      return reading.score;
    };
    // The optimiser has no use for axes without an order, so those are tried in turn.
    const std::size_t limit_of_axes = evaluator_.spent() + left_until(limit) / 3;
    for (std::size_t visited = space_.choice_count(); visited != best.candidate.choice;) {
      Candidate moved = best.candidate;
      visited = moved.choice;
      for (const std::size_t other : shuffled(space_.neighbours(visited))) {
        moved.choice = other;
        if (left_until(limit_of_axes) > 0) attempt(moved);
      }
    }

    const Choice& choice = space_.choice(best.candidate.choice);
    const std::vector<Interval>& intervals = space_.unknowns().intervals;
    Candidate moved = best.candidate;
    std::vector<double> point = mapped(choice.numbers, [&](std::size_t i) {
      return intervals[i].coordinate_of(moved.numbers[i]);
    });
    for (const std::size_t i : choice.spectra)
      std::copy_n(moved.shapes[i].begin(), round.falls, std::back_inserter(point));
    maximize(
        [&](std::span<const double> coordinates) {
          auto next = coordinates.begin();
          for (const std::size_t i : choice.numbers) moved.numbers[i] = intervals[i].at(*next++);
          for (const std::size_t i : choice.spectra) {
            for (double& fall : std::span(moved.shapes[i]).first(round.falls)) fall = *next++;
          }
          return attempt(moved);
        },
        point, round.step, [&] { return left_until(limit) > 0; });
    return best;
  }

  void report() {
    evaluator_.end();
    if (leads_.empty()) return;
    const auto& [target, leads] = *std::ranges::max_element(
        leads_, {}, [](const auto& one) { return score_of(one.second.front()); });
    const Verdict& verdict = leads.front().reading.verdict;
    announce_(fmt::format("after {}: {} is at {:.4g} against {:.4g}",
                          counted(evaluator_.candidates(), "candidate"), target.guarantee,
                          verdict.observed, verdict.bound));
  }

  Space& space_;
  Evaluator& evaluator_;
  const Announce& announce_;
  RandomSequence random_{RandomStream(space_.plan().seeds.front()).child(1)};
  std::map<Target, std::vector<Lead>> leads_;  // the best first; no list is empty
  std::optional<Target> refuted_;
};

}  // namespace

std::map<Target, Lead> tightest_cases(Space& space, Evaluator& evaluator, std::size_t trials,
                                      const Announce& announce) {
  const auto share = [&](std::size_t percent) { return trials * percent / 100; };
  const std::size_t seeds = std::clamp<std::size_t>(trials / 4000, 8, 64);
  Searcher searcher(space, evaluator, announce);
  searcher.explore(share(20), seeds);
  searcher.climb({"climb", share(35), seeds, 4, 0.3, kTiedFalls});
  if (!searcher.has_refuted())
    searcher.climb({"refine", share(35), 4 * seeds, 1, 0.15, kTiedFalls + kPieces});
  return searcher.select(share(10), 4 * seeds);
}

}  // namespace sketchlab::search
