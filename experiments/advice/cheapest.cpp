#include "sketchlab/experiments/advice/cheapest.h"

#include <array>

namespace sketchlab::advice {
namespace {

constexpr Index kMostSteps = 200;

// A sequential test on the runs that miss the goal. It errs on the side of the user: a setting
// passes with a chance of 1% if it meets the goal in 93% of runs, and of 95% if it does in 98%.
struct Stage {
  std::size_t runs;
  std::ptrdiff_t misses_to_fail;
  std::ptrdiff_t misses_to_pass;  // at most
};
constexpr std::array<Stage, 7> kStages{
    {{2, 2, -1}, {8, 3, -1}, {24, 4, -1}, {48, 5, -1}, {80, 7, 0}, {160, 9, 2}, {300, 11, 10}}};

class Chooser {
 public:
  explicit Chooser(Simulation& simulation) : simulation_(simulation) {}

  // Where the blocks fill the whole range, the last of them are narrower.
  [[nodiscard]] Index cost(const Setting& setting) const {
    const Index width = k_ + setting.p;
    if (!setting.is_krylov) return 2 * (setting.q + 1) * width;
    return width + std::min((setting.q + 1) * width, order_) + std::min(setting.q * width, order_);
  }

  // By cost and then by passes, on a grid of some 6% in each parameter.
  [[nodiscard]] std::vector<Setting> settings(bool is_krylov) const {
    std::vector<Setting> all;
    for (Index p = 0;; p = std::min(p + std::max<Index>(1, (k_ + p) / 16), most_p_)) {
      for (Index q = 0; q <= kMostSteps; q += std::max<Index>(1, q / 16)) {
        const Setting setting{is_krylov && q > 0, p, q};
        if (is_open(setting)) all.push_back(setting);
      }
      if (p == most_p_) break;
    }
    std::ranges::sort(all, {}, [&](const Setting& one) { return std::pair(cost(one), one.q); });
    return all;
  }

  bool meets_goal(const Setting& setting) {
    if (is_ruled_out(setting)) return false;
    // If a bolder setting misses at once, that spares the test of all below it.
    const Setting bolder{setting.is_krylov, std::min(setting.p + 1 + (k_ + setting.p) / 3, most_p_),
                         setting.q + setting.q / 4};
    if (is_open(bolder) && is_hopeless(bolder)) return false;
    if (is_hopeless(setting)) return false;
    for (const Stage& stage : kStages) {
      const std::ptrdiff_t missed = misses(setting, stage.runs);
      if (missed >= stage.misses_to_fail || missed <= stage.misses_to_pass)
        return missed <= stage.misses_to_pass;
    }
    return false;
  }

 private:
  [[nodiscard]] bool is_open(const Setting& setting) const {
    const Index spanned = setting.q * (k_ + setting.p);
    return !setting.is_krylov || spanned < std::min(order_, std::max<Index>(1000, 10 * k_));
  }

  // More columns or steps do no harm, and the Krylov space holds the range of rsvd.
  [[nodiscard]] bool is_ruled_out(const Setting& setting) const {
    return std::ranges::any_of(hopeless_, [&](const Setting& other) {
      return setting.p <= other.p && setting.q <= other.q &&
             (other.is_krylov || !setting.is_krylov);
    });
  }

  bool is_hopeless(const Setting& setting) {
    if (misses(setting, kStages[0].runs) < kStages[0].misses_to_fail) return false;
    hopeless_.push_back(setting);
    return true;
  }

  std::ptrdiff_t misses(const Setting& setting, std::size_t count) {
    return std::ranges::count_if(std::span(simulation_.runs(setting, count).ratios).first(count),
                                 [&](double ratio) { return ratio > simulation_.goal().within; });
  }

  Simulation& simulation_;
  Index k_ = simulation_.goal().rank;
  Index order_ = simulation_.order();
  Index most_p_ = std::min(order_ - k_, 3 * k_ + 100);
  std::vector<Setting> hopeless_;
};

}  // namespace

Cheapest cheapest_settings(Simulation& simulation) {
  Chooser chooser(simulation);
  const std::vector<Setting> settings = chooser.settings(true);
  Cheapest found{.costliest = settings.back()};
  const auto best =
      std::ranges::find_if(settings, [&](const Setting& one) { return chooser.meets_goal(one); });
  if (best == settings.end()) return found;
  found.of_all = *best;
  const Index least = chooser.cost(*best);
  for (const Setting& setting : chooser.settings(false)) {
    if (chooser.cost(setting) > 10 * least) break;
    if (chooser.cost(setting) < least || !chooser.meets_goal(setting)) continue;
    found.of_rsvd = setting;
    // At the same cost it is the simpler method, and needs less memory.
    if (chooser.cost(setting) == least) found.of_all = setting;
    break;
  }
  return found;
}

}  // namespace sketchlab::advice
