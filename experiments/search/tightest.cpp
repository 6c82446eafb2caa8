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
    share_out(limit, [&](const Target& target, std::size_t own_limit) {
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
    });
    report();
  }

  std::map<Target, Lead> select(std::size_t trials, std::size_t least_seeds) {
    evaluator_.begin("select", trials);
    std::map<Target, Lead> best;
    share_out(evaluator_.spent() + trials, [&](const Target& target, std::size_t limit) {
      if (const std::optional<Lead> winner = race(target, left_until(limit), least_seeds))
        best[target] = *winner;
    });
    evaluator_.end();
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

  // Each target gets a limit of its own, and most goes to those that seem to break.
  void share_out(std::size_t limit, const std::function<void(const Target&, std::size_t)>& work) {
    std::map<Target, std::size_t> shares;
    std::size_t shares_left = 0;
    for (const auto& [target, leads] : leads_)
      shares_left += shares[target] = score_of(leads.front()) > 1 ? 2 * leads_.size() : 1;
    for (const auto& [target, share] : shares) {
      work(target, evaluator_.spent() + left_until(limit) * share / shares_left);
      shares_left -= share;
    }
  }

  // With some of its numbers moved, and perhaps without the small falls that fitted a round's
  // seeds.
  Candidate varied(Candidate candidate) {
    for (const std::size_t i : space_.choice(candidate.choice).numbers) {
      const Interval& interval = space_.unknowns().intervals[i];
      const double moved = interval.coordinate_of(candidate.numbers[i]) + 0.35 * random_.normal();
      if (random_.below(3) > 0) candidate.numbers[i] = interval.at(std::clamp(moved, 0.0, 1.0));
    }
    for (SpectrumShape& shape : candidate.shapes) {
      const double least_kept = random_.uniform() * std::ranges::max(shape);
      std::ranges::replace_if(
          shape, [&](double fall) { return fall < least_kept; }, 0);
    }
    return candidate;
  }

  // Another k or p changes the draws themselves, so common seeds cannot tell such candidates apart.
  // Here the better half goes on with twice the seeds, which spends those where they decide.
  std::optional<Lead> race(const Target& target, std::size_t trials, std::size_t least_seeds) {
    constexpr std::size_t kMostHalvings = 6;
    std::size_t halvings = 1;
    while (halvings < kMostHalvings && (halvings + 1) * (least_seeds << (halvings + 1)) <= trials)
      ++halvings;
    const std::vector<Lead>& leads = leads_.at(target);
    std::vector<Lead> runners{leads.front(), evaluator_.closest.at(target)};
    for (std::size_t i = 1; runners.size() < std::size_t{1} << halvings; ++i) {
      runners.push_back(
          i % 2 == 1 && i / 2 + 1 < leads.size()
              ? leads[i / 2 + 1]
              : Lead{varied(
                    leads[random_.below(std::min<std::size_t>(leads.size(), 3))].candidate)});
    }
    for (std::size_t count = std::max(least_seeds, trials / halvings / runners.size());
         runners.size() > 1; count *= 2) {
      const Seeds seeds = evaluator_.fresh_seeds(std::min<std::size_t>(count, 100'000));
      for (Lead& runner : runners)
        runner.reading = evaluator_.read(runner.candidate, target, seeds);
      // If none is left that may break the bound, the tightest is wanted.
      const bool may_break =
          runners.size() > 4 || std::ranges::any_of(runners, &Reading::is_beyond, &Lead::reading);
      std::ranges::stable_sort(runners, std::greater<>(), [&](const Lead& one) {
        return may_break ? one.reading.score : one.reading.closeness;
      });
      runners.resize(runners.size() / 2);
    }
    return runners.front().reading.is_judged() ? std::optional(runners.front()) : std::nullopt;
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
  searcher.explore(share(15), seeds);
  searcher.climb({"climb", share(25), seeds, 4, 0.3, kTiedFalls});
  if (!searcher.has_refuted())
    searcher.climb({"refine", share(20), 4 * seeds, 1, 0.15, kTiedFalls + kPieces});
  return searcher.select(share(searcher.has_refuted() ? 20 : 40), 3 * seeds);
}

}  // namespace sketchlab::search
