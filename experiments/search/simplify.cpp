#include "sketchlab/experiments/search/simplify.h"

#include <cmath>

namespace sketchlab::search {
namespace {

constexpr int kMostDigits = 4;

// The lower end, and the round integers above it: all to 10, then 12, 15, 20, 25, 30, 40 and so on.
std::vector<double> round_integers(const Interval& interval) {
  std::set<double> found{interval.low};
  for (double scale = 1; scale <= std::abs(interval.high); scale *= 10) {
    for (const double leading : {0.0, 1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0}) {
      const double value = std::round(leading * scale);
      if (value > interval.low && value <= interval.high) found.insert(value);
    }
  }
  return {found.begin(), found.end()};
}

// The nearest number of that many digits, and then the one on the other side.
std::vector<double> roundings(double value, int digits) {
  const double nearest = rounded(value, digits);
  if (nearest == value) return {value};
  return {nearest, rounded(value, digits, nearest > value ? -1 : 1)};
}

class Simplifier {
 public:
  using Test = std::function<bool(const Candidate&)>;

  Simplifier(Space& space, Evaluator& evaluator, Candidate candidate, Test is_kept)
      : best(std::move(candidate)),
        space_(space),
        evaluator_(evaluator),
        is_kept_(std::move(is_kept)) {}

  // The steps that follow may go on until so many trials have been spent, in all.
  void allow(std::size_t trials) { limit_ = start_ + trials; }

  void level_spectra() {
    for (const std::size_t i : choice_.spectra) {
      const SpectrumShape shape = best.shapes[i];
      std::vector<std::size_t> by_size(shape.size());
      std::iota(by_size.begin(), by_size.end(), 0);
      std::ranges::stable_sort(by_size, std::greater<>(), [&](std::size_t j) { return shape[j]; });
      // Most falls are small and idle, so first all but the largest few go at once.
      for (std::size_t kept = 0; kept <= 4; ++kept) {
        const bool is_enough = attempt([&](Candidate& changed) {
          for (const std::size_t j : std::span(by_size).subspan(kept)) changed.shapes[i][j] = 0;
        });
        if (is_enough) break;
      }
      std::ranges::reverse(by_size);
      for (const std::size_t j : by_size)
        attempt([&](Candidate& changed) { changed.shapes[i][j] = 0; });
    }
  }

  // One may free another, as a lower rank does the size. Two may also have to go down together.
  void lower_integers() {
    std::vector<std::size_t> integers = choice_.numbers;
    std::erase_if(integers, [&](std::size_t i) { return !intervals_[i].is_whole; });
    for (std::vector<double> before; before != best.numbers;) {
      before = best.numbers;
      for (const std::size_t i : integers) lower_integer(i, i);
      if (before != best.numbers) continue;
      for (const std::size_t i : integers) {
        for (const std::size_t j : integers) {
          if (best.numbers[j] < best.numbers[i] && best.numbers[j] > intervals_[j].low)
            lower_integer(i, j);
        }
      }
    }
  }

  void round_reals() {
    for (const std::size_t i : choice_.numbers) {
      if (intervals_[i].is_whole) continue;
      for (const double value : by_roundness(best.numbers[i], {0, 1})) {
        if (value >= intervals_[i].low && value <= intervals_[i].high && attempt_number(i, value))
          break;
      }
    }
  }

  void round_spectra() {
    constexpr std::size_t kMostLevels = 10;
    for (const std::size_t i : choice_.spectra) {
      best.spectra[i] = space_.spectrum(best, i);
      for (int digits = 1; digits <= kMostDigits; ++digits) {
        const bool is_enough = attempt([&](Candidate& changed) {
          for (double& value : changed.spectra[i]) value = rounded(value, digits);
        });
        if (is_enough) break;
      }
      const std::vector<std::size_t> starts = level_starts(best.spectra[i]);
      for (std::size_t level = 1; level < starts.size() && starts.size() <= kMostLevels; ++level)
        round_level(i, starts[level]);
    }
  }

  Candidate best;

 private:
  bool attempt(const std::function<void(Candidate&)>& change) {
    Candidate changed = best;
    change(changed);
    try {
      if (space_.identity(changed) != space_.identity(best) &&
          (evaluator_.spent() >= limit_ || !is_kept_(changed)))
        return false;
    } catch (const InputError&) {
      return false;
    }
    best = std::move(changed);
    return true;
  }

  bool attempt_number(std::size_t i, double value) {
    return attempt([&](Candidate& changed) { changed.numbers[i] = value; });
  }

  // The follower goes down by as much. After the lowest value, bisection looks for the edge.
  void lower_integer(std::size_t i, std::size_t follower) {
    const std::vector<double> values = round_integers(intervals_[i]);
    const std::vector<double> found = best.numbers;
    const auto attempt_value = [&](double value) {
      return attempt([&](Candidate& changed) {
        changed.numbers[follower] = std::clamp(found[follower] + value - found[i],
                                               intervals_[follower].low, intervals_[follower].high);
        changed.numbers[i] = value;
      });
    };
    const std::size_t above = std::ranges::lower_bound(values, found[i]) - values.begin();
    for (std::size_t low = 0, high = above; low < high;) {
      const std::size_t middle = low == 0 ? 0 : (low + high) / 2;
      if (attempt_value(values[middle])) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    if (best.numbers == found && follower == i && above < values.size())
      attempt_value(values[above]);
  }

  // The favourites, and then its roundings, up to the value itself.
  static std::vector<double> by_roundness(double value, std::vector<double> favourites) {
    for (int digits = 1; digits <= kMostDigits; ++digits)
      favourites = joined(favourites, roundings(value, digits));
    const auto itself = std::ranges::find(favourites, value);
    favourites.erase(itself, favourites.end());
    return favourites;
  }

  // The values past the level stay, unless they would lie above it.
  void round_level(std::size_t i, std::size_t start) {
    const double above = best.spectra[i][start - 1];
    const double level = best.spectra[i][start];
    for (const double value : by_roundness(level, {above, 0.5, 0.1, 0.01, 0.001, 0})) {
      const auto change = [&](Candidate& changed) {
        for (double& later : std::span(changed.spectra[i]).subspan(start))
          later = later == level ? value : std::min(later, value);
      };
      if (value <= above && attempt(change)) return;
    }
  }

  Space& space_;
  Evaluator& evaluator_;
  Test is_kept_;
  std::size_t start_ = evaluator_.spent();
  std::size_t limit_ = start_;
  const Choice& choice_ = space_.choice(best.choice);
  const std::vector<Interval>& intervals_ = space_.unknowns().intervals;
};

}  // namespace

Candidate simplest_failure(Space& space, Evaluator& evaluator, const Candidate& candidate,
                           const Target& target, std::size_t seeds, std::size_t trials) {
  evaluator.begin("simplify", trials);
  const std::uint64_t first = evaluator.fresh_seeds(seeds).first;
  Simplifier simplifier(space, evaluator, candidate, [&](const Candidate& changed) {
    // Most changes bring the case back within the bound, which fewer seeds show.
    return (seeds < 100 || evaluator.read(changed, target, {first, seeds / 4}).is_beyond()) &&
           evaluator.read(changed, target, {first, seeds}).is_decisive(evaluator.alpha());
  });
  simplifier.allow(trials * 3 / 10);
  simplifier.level_spectra();
  simplifier.allow(trials * 7 / 10);
  simplifier.lower_integers();
  simplifier.level_spectra();
  simplifier.allow(trials);
  simplifier.round_reals();
  simplifier.round_spectra();
  evaluator.end();
  return simplifier.best;
}

// Other integers would change the draws, and so drown the comparison in noise.
Candidate tidied(Space& space, Evaluator& evaluator, const Candidate& candidate,
                 const Target& target, std::size_t seeds, std::size_t trials) {
  constexpr double kNegligible = 0.002;
  evaluator.begin("simplify", trials);
  const Seeds common = evaluator.fresh_seeds(seeds);
  double highest = evaluator.read(candidate, target, common).closeness;
  Simplifier simplifier(space, evaluator, candidate, [&](const Candidate& changed) {
    const Reading reading = evaluator.read(changed, target, common);
    highest = std::max(highest, reading.closeness);
    return reading.is_judged() && reading.closeness >= highest - kNegligible;
  });
  simplifier.allow(trials / 2);
  simplifier.level_spectra();
  simplifier.allow(trials);
  simplifier.round_reals();
  simplifier.round_spectra();
  evaluator.end();
  return simplifier.best;
}

}  // namespace sketchlab::search
