#include "sketchlab/experiments/search/space.h"

#include <fmt/ranges.h>

#include "sketchlab/experiments/config/narrowing.h"

namespace sketchlab::search {
namespace {

// A file is hashed and examined once, however many candidates use it.
MetadataSource remembering_metadata() {
  MetadataSource source = live_metadata();
  source.hash = [hash = source.hash,
                 known = std::make_shared<std::map<std::filesystem::path, std::string>>()](
                    const std::filesystem::path& file) {
    return known->contains(file) ? known->at(file) : (*known)[file] = hash(file);
  };
  source.shape = [shape = source.shape,
                  known = std::make_shared<std::map<std::string, MatrixShape>>()](
                     const PlannedMatrix& matrix) {
    if (matrix.generator != &file_generator()) return shape(matrix);
    return known->contains(matrix.id) ? known->at(matrix.id) : (*known)[matrix.id] = shape(matrix);
  };
  return source;
}

void set_numbers(Node& config, const std::vector<double>& numbers) {
  for_each_number(config, [&](Node& node, std::size_t i) { node.text = number_text(numbers[i]); });
}

Node list_node(const std::vector<std::string>& texts, const Place& place) {
  return {
      .kind = Node::Kind::kList,
      .place = place,
      .children = mapped(texts, [&](const std::string& one) { return scalar_node(one, place); })};
}

Node seeds_node(Seeds seeds, const Place& place) {
  if (seeds.first == 1) return scalar_node(std::to_string(seeds.count), place);
  Node range{.kind = Node::Kind::kMap, .place = place};
  range.set("from", scalar_node(std::to_string(seeds.first), place));
  range.set("to", scalar_node(std::to_string(seeds.first + seeds.count - 1), place));
  return range;
}

void keep_claims(Node& config, const Targets& targets) {
  Node* claims = config.find("expect");
  if (claims == nullptr) return;
  std::erase_if(claims->children, [&](const Node& claim) {
    return !contains(mapped(targets, &Target::guarantee), claim.find("name")->text);
  });
  if (claims->children.empty()) config.erase("expect");
}

// Where each of the cell's values stands on its axis.
std::map<std::string, std::string> axis_positions(const Plan& plan, const Cell& cell) {
  const PlannedMatrix& matrix = plan.matrix_of(cell);
  std::map<std::string, std::string> positions{
      {"matrix", fmt::format("{} {}", matrix.entry, matrix.generator->name)},
      {"algorithm", fmt::format("{} {}", cell.entry, cell.variant.method->name)}};
  for (const Arguments* arguments :
       {&matrix.arguments, &cell.variant.arguments, &cell.variant.own, &plan.variables_of(cell)}) {
    for (const Argument& one : arguments->entries) {
      if (one.written > 0) positions[one.name] += fmt::format(" {}", one.written);
    }
  }
  return positions;
}

Landmarks landmarks_of(const Plan& plan, const std::vector<std::string>& path) {
  const Arguments* of_spectrum = &plan.matrices.front().arguments;
  for (const std::string& key : path) of_spectrum = of_spectrum->nested(key)->arguments.get();
  const Arguments& arguments = plan.cells.front().variant.arguments;
  const auto count_of = [&](const char* name, std::size_t fallback) -> std::size_t {
    return arguments.has(name) && std::holds_alternative<std::int64_t>(arguments.at(name))
               ? arguments.count(name)
               : fallback;
  };
  const std::size_t k = count_of("k", 1);
  return {of_spectrum->count("rank"), k, count_of("samples", k + count_of("p", 2))};
}

}  // namespace

Space::Space(Node config, const std::string& claim, const Registry& registry)
    : registry_(registry),
      claim_(claim),
      metadata_(remembering_metadata()),
      unknowns_(mark_unknowns(config, registry)) {
  config.erase("plots");
  config.erase("ranking");
  plan_whole(std::move(config));
  if (!claim.empty()) ask_for_verdicts(claim);
  for (const Cell& cell : plan_.cells) {
    Targets own = targets_in(cell);
    if (!own.empty()) cells_.push_back(&cell);
    targets_.merge(own);
  }
  if (!targets_.empty()) return;
  if (claim.empty())
    throw InputError("no guarantee covers these algorithms; add a claim under 'expect'");
  throw InputError("--claim: {} covers no algorithm of this config; see 'sketchlab describe {}'",
                   claim, claim);
}

// The middles of the intervals need not fit together, as a rank and a size may not.
void Space::plan_whole(Node config) {
  constexpr int kMostTries = 200;
  RandomSequence draws{RandomStream(0)};
  std::exception_ptr first_refusal;
  for (int tried = 0; tried < (unknowns_.intervals.empty() ? 1 : kMostTries); ++tried) {
    try {
      plan_ = make_plan(config, registry_, metadata_);
      return;
    } catch (const InputError&) {
      if (!first_refusal) first_refusal = std::current_exception();
    }
    set_numbers(config, random(0, draws).numbers);
  }
  std::rethrow_exception(first_refusal);
}

// A costly verdict is given only where the config names its metric.
void Space::ask_for_verdicts(const std::string& claim) {
  const auto own =
      mapped(plan_.expectations, [](const Expectation& one) { return one.guarantee.name; });
  if (contains(own, claim)) return;
  const Guarantee* theorem = find_named(plan_.task->guarantees, claim);
  if (theorem == nullptr) {
    throw InputError("--claim: unknown claim or guarantee {}{}", quote(claim),
                     suggest(claim, joined(own, names_of(plan_.task->guarantees))));
  }
  if (theorem->kind == ClaimKind::kPrediction)
    throw InputError("--claim: {} is a prediction, which is never judged; state it under 'expect'",
                     claim);
  for (const Cell& cell : plan_.cells) {
    if (!contains(plan_.guarantees(cell), theorem)) continue;
    for (const std::string& metric : theorem->metrics)
      plan_.named_metrics.insert(theorem->coverage_of(cell.variant, metric).if_asked);
  }
}

Targets Space::targets_in(const Cell& cell) const {
  Targets found;
  for (const Subject& subject : plan_.subjects(cell)) {
    const Guarantee& guarantee = *subject.guarantee;
    const bool is_theorem = find_named(plan_.task->guarantees, guarantee.name) == &guarantee;
    const bool is_usual = plan_.expectations.empty()
                              ? guarantee.kind != ClaimKind::kPrediction && !guarantee.of_any_result
                              : !is_theorem;
    if (claim_.empty() ? is_usual : guarantee.name == claim_)
      found.insert({guarantee.name, subject.metric});
  }
  return found;
}

const Choice& Space::choice(std::size_t index) {
  if (const auto known = choices_.find(index); known != choices_.end()) return known->second;
  const Cell& cell = *cells_.at(index);
  Choice made{config_of_cell(plan_, cell), targets_in(cell)};
  keep_claims(made.config, made.targets);
  drop_unused_definitions(made.config);
  for_each_number(made.config, [&](Node&, std::size_t i) { made.numbers.push_back(i); });
  for_each_spectrum(made.config, [&](Node&, std::size_t i) { made.spectra.push_back(i); });
  for (const Subject& subject : plan_.subjects(cell)) {
    const std::string asked = subject.guarantee->coverage_of(cell.variant, subject.metric).if_asked;
    if (!asked.empty()) made.asked[{subject.guarantee->name, subject.metric}] = asked;
  }
  return choices_[index] = std::move(made);
}

std::vector<std::size_t> Space::neighbours(std::size_t index) const {
  const auto own = axis_positions(plan_, *cells_[index]);
  std::vector<std::size_t> found;
  for (std::size_t other = 0; other < cells_.size(); ++other) {
    const auto differences =
        std::ranges::count_if(axis_positions(plan_, *cells_[other]), [&](const auto& axis) {
          return own.contains(axis.first) && own.at(axis.first) != axis.second;
        });
    if (other != index && differences <= 1) found.push_back(other);
  }
  return found;
}

Candidate Space::neutral(std::size_t choice) const {
  return {choice, mapped(unknowns_.intervals, [](const Interval& one) { return one.at(0.5); }),
          std::vector<SpectrumShape>(unknowns_.spectra.size())};
}

// A bound is often tightest at an end of an interval, so a fifth of the draws lie there.
Candidate Space::random(std::size_t choice, RandomSequence& random) const {
  return {choice,
          mapped(unknowns_.intervals,
                 [&](const Interval& one) {
                   return one.at(std::clamp(1.25 * random.uniform() - 0.125, 0.0, 1.0));
                 }),
          mapped(unknowns_.spectra, [&](const auto&) { return random_shape(random); })};
}

Node Space::with_numbers(const Candidate& candidate) {
  Node config = choice(candidate.choice).config;
  set_numbers(config, candidate.numbers);
  return config;
}

Plan Space::planned(Node config, const Targets& targets) const {
  const auto names = mapped(targets, &Target::guarantee);
  return make_plan(std::move(config), registry_, metadata_,
                   {std::set(names.begin(), names.end()), plan_.external_generators});
}

const Outline& Space::outline(const Candidate& candidate) {
  const Choice& chosen = choice(candidate.choice);
  const std::string key =
      fmt::format("{} {}", candidate.choice,
                  mapped(chosen.numbers, [&](std::size_t i) { return candidate.numbers[i]; }));
  if (const auto known = outlines_.find(key); known != outlines_.end()) return known->second;
  Node config = with_numbers(candidate);
  config.set("seeds", seeds_node({1, 1}, config.place));
  const Plan plan = planned(std::move(config), {});
  const Cell& cell = plan.cells.front();
  if (cell.skipped()) throw InputError(cell.feasibility.skip_reason);
  const PlannedMatrix& matrix = plan.matrices.front();
  const auto limits_vectors = [](const Expectation& one) {
    return one.where.contains("matrix_vectors");
  };
  Outline made{.may_be_diagonal = cell.feasibility.sees_only_spectrum && plan.scorers.empty() &&
                                  matrix.arguments.has("vectors") && matrix.shape.svd_known &&
                                  transforms_in(matrix.arguments).empty() &&
                                  std::ranges::none_of(plan.expectations, limits_vectors),
               .is_deterministic = cell.feasibility.deterministic,
               .is_external = plan.is_external(cell),
               .trial_flops = cell.feasibility.effort.flops,
               .reference_flops = plan.reference_effort(cell).flops};
  if (matrix.per_trial) made.trial_flops += made.reference_flops;
  for (const std::size_t i : chosen.spectra)
    made.landmarks[i] = landmarks_of(plan, unknowns_.spectra[i]);
  return outlines_[key] = made;
}

std::vector<double> Space::spectrum(const Candidate& candidate, std::size_t position) {
  if (candidate.spectra.contains(position)) return candidate.spectra.at(position);
  return singular_values_of(candidate.shapes[position], outline(candidate).landmarks.at(position));
}

std::string Space::identity(const Candidate& candidate) {
  const Choice& chosen = choice(candidate.choice);
  return fmt::format("{} {} {}", candidate.choice,
                     mapped(chosen.numbers, [&](std::size_t i) { return candidate.numbers[i]; }),
                     mapped(chosen.spectra, [&](std::size_t i) { return spectrum(candidate, i); }));
}

// It names that metric, and those that the targets need named.
Node Space::config_for(const Candidate& candidate, const Targets& targets, Seeds seeds,
                       const std::string& metric) {
  Node config = with_numbers(candidate);
  config.set("seeds", seeds_node(seeds, config.place));
  keep_claims(config, targets);
  std::vector<std::string> metrics{metric};
  for (const auto& [target, asked] : choice(candidate.choice).asked) {
    if (targets.contains(target) && !contains(metrics, asked)) metrics.push_back(asked);
  }
  if (metrics != std::vector<std::string>{"default"})
    config.set("metrics", list_node(metrics, config.place));
  return config;
}

Plan Space::search_plan(const Candidate& candidate, const Targets& targets, Seeds seeds) {
  Node config = config_for(candidate, targets, seeds, targets.begin()->metric);
  for_each_spectrum(
      config, [&](Node& entry, std::size_t i) { write_values(entry, spectrum(candidate, i)); });
  if (outline(candidate).may_be_diagonal)
    config.find("matrices")->children.front().set("vectors", scalar_node("identity", config.place));
  return planned(std::move(config), targets);
}

Plan Space::final_plan(const Candidate& candidate, const Target& target, Seeds seeds) {
  Node config = config_for(candidate, {target}, seeds, "default");
  for_each_spectrum(
      config, [&](Node& entry, std::size_t i) { write_shortest(entry, spectrum(candidate, i)); });
  drop_unused_definitions(config);
  config.set("name", scalar_node(plan_.name.substr(0, 190) + "-worst", config.place));
  return make_plan(std::move(config), registry_, metadata_,
                   {.generators = plan_.external_generators});
}

}  // namespace sketchlab::search
