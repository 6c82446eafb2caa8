// The cases that a search may try. Each is an ordinary config of one cell.
#pragma once

#include "sketchlab/experiments/config/plan.h"
#include "sketchlab/experiments/search/spectrum_shape.h"
#include "sketchlab/experiments/search/unknowns.h"

namespace sketchlab::search {

// A claim or a guarantee, on one of its metrics.
struct Target {
  std::string guarantee;
  std::string metric;

  // NOLINTNEXTLINE(modernize-use-nullptr): the 0 that it sees is the compiler's own
  auto operator<=>(const Target&) const = default;
};

using Targets = std::set<Target>;

// It has a value for each unknown of the config, also for those that its choice does not use.
struct Candidate {
  std::size_t choice = 0;  // among the combinations of the ordinary axes
  std::vector<double> numbers;
  std::vector<SpectrumShape> shapes;
  std::map<std::size_t, std::vector<double>> spectra;  // where set, in place of the shape
};

// One combination of the ordinary axes.
struct Choice {
  Node config;  // with placeholders
  Targets targets;
  std::vector<std::size_t> numbers;  // the unknowns that it uses
  std::vector<std::size_t> spectra;
  std::map<Target, std::string> asked;  // the metric that a config must name to get that verdict
};

// What a plan tells of a candidate before its spectra are filled in.
struct Outline {
  std::map<std::size_t, Landmarks> landmarks;
  bool may_be_diagonal = false;  // its results then have the same law, and cost less
  bool is_deterministic = false;
  bool is_external = false;
  double trial_flops = 0;
  double reference_flops = 0;
};

struct Seeds {
  std::uint64_t first;
  std::size_t count;
};

class Space {
 public:
  // An empty `claim` stands for the config's claims, or for all guarantees if it has none.
  // Throws InputError.
  Space(Node config, const std::string& claim, const Registry& registry);

  // Of the whole config, at one value of each unknown.
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Unknowns& unknowns() const { return unknowns_; }
  [[nodiscard]] const Targets& targets() const { return targets_; }
  [[nodiscard]] std::size_t choice_count() const { return cells_.size(); }
  const Choice& choice(std::size_t index);

  // The choices that differ from that one on a single axis.
  [[nodiscard]] std::vector<std::size_t> neighbours(std::size_t index) const;

  // The middle of each interval, and flat spectra.
  [[nodiscard]] Candidate neutral(std::size_t choice) const;
  [[nodiscard]] Candidate random(std::size_t choice, RandomSequence& random) const;

  // The rest throw InputError if the candidate's values do not fit together.

  const Outline& outline(const Candidate& candidate);
  std::vector<double> spectrum(const Candidate& candidate, std::size_t position);
  // Equal for candidates that are the same case.
  std::string identity(const Candidate& candidate);

  // It judges these targets alone, by the cheapest route.
  Plan search_plan(const Candidate& candidate, const Targets& targets, Seeds seeds);
  // As the user gets it: `run` makes the same plan of its config.
  Plan final_plan(const Candidate& candidate, const Target& target, Seeds seeds);

 private:
  void plan_whole(Node config);
  void ask_for_verdicts(const std::string& claim);
  [[nodiscard]] Targets targets_in(const Cell& cell) const;
  Node with_numbers(const Candidate& candidate);
  Node config_for(const Candidate& candidate, const Targets& targets, Seeds seeds,
                  const std::string& metrics);
  [[nodiscard]] Plan planned(Node config, const Targets& targets) const;

  const Registry& registry_;
  std::string claim_;
  MetadataSource metadata_;
  Unknowns unknowns_;
  Plan plan_;
  Targets targets_;
  std::vector<const Cell*> cells_;  // those that have a target
  std::map<std::size_t, Choice> choices_;
  std::map<std::string, Outline> outlines_;
};

}  // namespace sketchlab::search
