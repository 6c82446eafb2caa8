#include "sketchlab/experiments/store/manifest.h"

#include <fmt/ranges.h>

#include "sketchlab/experiments/external/external_generator.h"
#include "sketchlab/experiments/store/build_stamp.h"
#include "sketchlab/experiments/store/environment.h"
#include "sketchlab/generators/files/matrix_file.h"

namespace sketchlab {
namespace {

using Description = std::map<std::string, std::string>;

Description describe_cell(const Plan& plan, const Cell& cell) {
  const PlannedMatrix& matrix = plan.matrix_of(cell);
  Description description{{"the task", plan.task->name},
                          {"the matrix", matrix.name},
                          {"the generator", matrix.generator->name},
                          {"the algorithm", cell.algorithm},
                          {"the method", cell.variant.method->name}};
  const auto add = [&](const std::string& owner, const Arguments& arguments) {
    for (const Argument& argument : arguments.entries) {
      description[owner + argument.name] = to_text(argument.value);
    }
    for (const auto& file : input_files(arguments)) {
      description["the content of the input " + file.name] +=
          "hash " + plan.inputs.at(file.value).substr(0, 12);
    }
  };
  add("", cell.variant.arguments);
  add("", cell.variant.own);
  add("", plan.variables_of(cell));
  add("the matrix's ", matrix.arguments);
  for_each_fingerprint(
      *matrix.generator, matrix.arguments, [&](const std::string& key, const auto&) {
        description["what the generator writes"] += "hash " + plan.inputs.at(key).substr(0, 12);
      });
  return description;
}

// What separates a stored cell from the most similar one in the plan.
std::vector<std::string> changes_to_nearest(const Description& stored, const Plan& plan) {
  std::vector<std::string> fewest;
  std::size_t least = std::numeric_limits<std::size_t>::max();
  for (const Cell& cell : plan.cells) {
    const Description planned = describe_cell(plan, cell);
    std::vector<std::string> changes;
    std::size_t distance = 0;
    for (const auto& [key, before] : stored) {
      const auto now = planned.find(key);
      if (now != planned.end() && now->second == before) continue;
      ++distance;
      if (now == planned.end()) continue;
      changes.push_back(fmt::format("{} was {} and is now {}", key, before, now->second));
    }
    if (distance < least) {
      least = distance;
      fewest = std::move(changes);
    }
  }
  return fewest;
}

}  // namespace

std::vector<std::string> differences(const Manifest& stored, const std::set<std::string>* finished,
                                     const Plan& plan, const Registry& registry) {
  if (stored.source_digest != build_stamp::kSourceDigest) {
    return {
        fmt::format("the program version was {} and is now {}", stored.version, version_text())};
  }
  std::set<std::string> planned;
  for (const Cell& cell : plan.cells) planned.insert(cell.id);
  const Plan before = make_plan(stored.config, registry, stored.metadata());
  std::vector<const Cell*> dropped;
  for (const Cell& cell : before.cells) {
    const bool has_results = finished != nullptr ? finished->contains(cell.id) : !cell.skipped();
    if (has_results && !planned.contains(cell.id)) dropped.push_back(&cell);
  }
  if (dropped.empty()) return {};

  // A few cells from across the plan show the causes; there may be a million.
  std::vector<std::string> lines{
      fmt::format("stored cells that this config does not have: {}", dropped.size())};
  std::set<std::vector<std::string>> shown;
  for (std::size_t i = 0; i < dropped.size(); i += 1 + dropped.size() / 6) {
    const auto changes = changes_to_nearest(describe_cell(before, *dropped[i]), plan);
    if (!shown.insert(changes).second) continue;
    lines.push_back(fmt::format("{}: {}", before.label(*dropped[i]), fmt::join(changes, "; ")));
  }
  return lines;
}

}  // namespace sketchlab
