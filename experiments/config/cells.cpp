#include <fmt/core.h>

#include <algorithm>

#include "sketchlab/experiments/config/expansion.h"
#include "sketchlab/experiments/config/sections.h"
#include "sketchlab/generators/definiteness.h"

namespace sketchlab {
namespace {

struct AlgorithmEntry {
  const Node* node;
  std::vector<const Method*> methods;

  [[nodiscard]] std::vector<const Declaration*> declarations() const {
    return {methods.begin(), methods.end()};
  }
};

// `holder` is the entry or the sweep. An external program's own key of that name serves as well.
void refuse_what_binds_all(const Node& holder, const AlgorithmEntry& entry, const Task& task) {
  for (const Node& setting : holder.children) {
    std::vector<std::string> takers;
    for (const auto& method : task.methods) {
      const Parameter* parameter = find_named(method->parameters, setting.name);
      if (parameter != nullptr && parameter->binds_all) takers.push_back(method->name);
    }
    for (const Method* method : entry.methods) {
      const bool has_it = find_named(method->parameters, setting.name) != nullptr ||
                          (method->external && entry.node->find(setting.name) != nullptr);
      if (takers.empty() || has_it) continue;
      if (method->external)
        refuse(setting.key_place, "an external method needs {} in its own entry",
               quote(setting.name));
      refuse(setting.key_place, "{} does not take {}; set it in the entries of {}", method->name,
             quote(setting.name), list_alternatives(takers));
    }
  }
}

AlgorithmEntry read_algorithm(const Node& node, Plan& plan) {
  if (node.find("method") == nullptr) refuse_misspelling(node, {"method"});
  AlgorithmEntry entry{&node};
  std::vector<std::string> choices = names_of(plan.task->methods);
  if (plan.task->any_method) choices.emplace_back("external");
  std::vector<std::string> own_keys{"name", "method"};
  for (const Node* name : one_or_more(require_key(node, "method", "an algorithm"), "method")) {
    const Method* method = find_named(plan.task->methods, as_choice(*name, "method", choices));
    if (method == nullptr) {
      method =
          plan.external_methods.emplace_back(std::make_shared<Method>(external_method(node, plan)))
              .get();
      own_keys = joined(
          own_keys, joined(names_of(external_declaration().parameters), {"parameters", "reports"}));
    }
    entry.methods.push_back(method);
  }
  refuse_what_binds_all(node, entry, *plan.task);
  require_known_parameters(node, entry.declarations(), own_keys);
  return entry;
}

void require_known_axes(const Node& sweep, const std::vector<AlgorithmEntry>& entries) {
  if (!sweep.is_map()) refuse_value(sweep, "sweep", "a map of parameters and their values");
  std::vector<std::string> taken;
  for (const AlgorithmEntry& entry : entries) {
    for (const Method* method : entry.methods) {
      for (const Parameter& parameter : method->parameters) taken.push_back(parameter.name);
    }
  }
  for (const Node& axis : sweep.children) {
    if (contains(taken, axis.name)) continue;
    refuse(axis.key_place, "no algorithm here takes the axis {}{}", quote(axis.name),
           suggest(axis.name, taken));
  }
}

void check_axes_had_effect(const Node& sweep, const std::vector<AlgorithmEntry>& entries,
                           const std::set<const Node*>& used, Plan& plan) {
  for (const Node& axis : sweep.children) {
    if (used.contains(&axis)) continue;
    for (const AlgorithmEntry& entry : entries) {
      if (entry.node->find(axis.name) == nullptr) require_used(axis, entry.declarations(), used);
    }
    plan.notes.push_back(fmt::format("{}: the axis {} has no effect: each algorithm sets its own",
                                     to_text(axis.key_place), quote(axis.name)));
  }
}

// See Parameter::joins_sweep_with.
std::set<std::string> withheld_axes(const Node* sweep, const Node& entry, const Method& method,
                                    const std::vector<AlgorithmEntry>& entries, Plan& plan) {
  std::set<std::string> withheld;
  for (const Parameter& late : method.parameters) {
    const Node* axis =
        sweep != nullptr && !late.joins_sweep_with.empty() ? sweep->find(late.name) : nullptr;
    if (axis == nullptr || entry.find(late.name) != nullptr ||
        entry.find(late.joins_sweep_with) != nullptr)
      continue;
    const auto takes_it = [&](const Method* other) {
      const Parameter* parameter = find_named(other->parameters, late.name);
      return parameter != nullptr && parameter->joins_sweep_with.empty();
    };
    if (std::ranges::none_of(entries, [&](const AlgorithmEntry& one) {
          return std::ranges::any_of(one.methods, takes_it);
        }))
      continue;
    withheld.insert(late.name);
    plan.note_once(
        fmt::format("{}: beside other methods, {} takes the axis {} only if its entry sets {}",
                    to_text(axis->key_place), method.built_in().name, quote(late.name),
                    quote(late.joins_sweep_with)));
  }
  return withheld;
}

class CellMaker {
 public:
  CellMaker(Plan& plan, const Node* sweep, const MetadataSource& metadata)
      : plan_(plan), sweep_(sweep), metadata_(metadata) {}

  void add(std::size_t matrix_index, std::size_t assignment, const Node& entry,
           const Method& method, const std::set<std::string>& withheld) {
    PlannedMatrix& matrix = plan_.matrices[matrix_index];
    const Node& of_matrix = plan_.config.find("matrices")->children[matrix.entry];
    const auto& [variables, positions] = plan_.assignments[assignment];
    const Context context{variables.numbers(), plan_.constants(matrix, assignment), plan_.functions,
                          nullptr, nested_file};
    const Node* name = entry.find("name");
    for (const Arguments& arguments :
         expand({method, entry, sweep_, context, &of_matrix, positions, withheld}, used)) {
      Cell cell{.matrix = matrix_index,
                .algorithm = name != nullptr ? name->text : method.name,
                .variant = {&method},
                .assignment = assignment,
                .entry = static_cast<std::size_t>(
                    &entry - plan_.config.find("algorithms")->children.data())};
      for (const Argument& one : arguments.entries) {
        const bool is_own = find_named(method.parameters, one.name)->type == ParameterType::kOwn;
        (is_own ? cell.variant.own : cell.variant.arguments).entries.push_back(one);
        require_agreement(one, variables, entry);
      }
      std::vector<std::string> parts{plan_.task->name, matrix.id, cell.algorithm, method.name,
                                     canonical_text(arguments)};
      if (!variables.entries.empty()) parts.push_back(canonical_text(variables));
      // No two cells look alike in the tables. An entry may ignore what a zipped axis changes.
      const auto [first, is_new] =
          origins_.emplace(make_id('c', parts), std::pair(&entry, assignment));
      if (!is_new && first->second.first == &entry && first->second.second != assignment) continue;
      if (!is_new)
        refuse(entry.place, "the cell '{}' is already made at {}", plan_.label(cell),
               to_text(first->second.first->place));
      assess(cell);
      std::ranges::move(hash_files(cell, entry), std::back_inserter(parts));
      cell.id = make_id('c', parts);
      Arguments shared = arguments;
      std::erase_if(shared.entries, [](const Argument& one) { return one.name == "judge_as"; });
      parts[3].clear();
      parts[4] = canonical_text(shared);
      cell.key = make_id('k', parts);
      if (plan_.cells.size() == kMostCells)
        refuse(entry.place, "the config makes over {} cells", kMostCells);
      plan_.cells.push_back(std::move(cell));
    }
  }

  std::set<const Node*> used;

 private:
  // A parameter and a variable of one name share a column.
  static void require_agreement(const Argument& argument, const Arguments& variables,
                                const Node& entry) {
    const std::string& name = argument.name;
    if (!variables.has(name) || is_same_value(to_text(variables.at(name)), to_text(argument.value)))
      return;
    refuse(entry.place,
           "{0} is {1} here, and the variable {0} is {2}; write '{0}: {0}', or rename the variable",
           name, to_text(argument.value), to_text(variables.at(name)));
  }

  void assess(Cell& cell) {
    PlannedMatrix& matrix = plan_.matrices[cell.matrix];
    const Variant& variant = cell.variant;
    if (variant.method->needs_psd && variant.method->needs_psd(variant.arguments))
      examine_once(matrix);
    cell.feasibility = variant.method->feasibility(variant.arguments, matrix.shape);
    if (matrix.per_trial) cell.feasibility.deterministic = cell.feasibility.smooth = false;
    plan_.note_once(cell.feasibility.note);
  }

  void examine_once(PlannedMatrix& matrix) {
    if (matrix.shape.why_not_psd || !metadata_.live) return;
    try {
      const std::string note =
          examine_definiteness(*matrix.generator, matrix.arguments, matrix.shape);
      if (!note.empty()) plan_.note_once(matrix.label + " " + note);
    } catch (const std::exception& error) {
      refuse(matrix.place, error.what());
    }
  }

  // The hashes of the cell's own files, each checked against its matrix once.
  std::vector<std::string> hash_files(const Cell& cell, const Node& entry) {
    const Variant& variant = cell.variant;
    try {
      std::vector<std::string> hashes = hash_inputs(variant.arguments, metadata_, plan_);
      std::vector<std::string> readings = hashes;
      for (const auto& file : variant.arguments.files())
        readings.push_back(to_text(variant.arguments.at(file.name)));
      if (metadata_.live && variant.method->check_files &&
          checked_.emplace(cell.matrix, readings).second) {
        for (const std::string& note :
             variant.method->check_files(variant.arguments, plan_.matrix_of(cell).shape))
          plan_.note_once(note);
      }
      return hashes;
    } catch (const ArgumentError& error) {
      const Node* value = entry.find(error.parameter());
      if (value == nullptr && sweep_ != nullptr) value = sweep_->find(error.parameter());
      refuse(value != nullptr ? value->place : entry.place, error.what());
    }
  }

  Plan& plan_;
  const Node* sweep_;
  const MetadataSource& metadata_;
  std::set<std::pair<std::size_t, std::vector<std::string>>> checked_;
  std::map<std::string, std::pair<const Node*, std::size_t>> origins_;  // the entry and assignment
};

}  // namespace

void plan_cells(Plan& plan, const MetadataSource& metadata) {
  one_or_more(require_key(plan.config, "algorithms", "a config"), "algorithms");
  const std::vector<const Node*> nodes = entries_under(plan.config, "algorithms");
  require_distinct_names(nodes, "algorithm");
  const auto entries = mapped(nodes, [&](const Node* node) { return read_algorithm(*node, plan); });
  const Node* sweep = plan.config.find("sweep");
  if (sweep != nullptr) {
    require_known_axes(*sweep, entries);
    for (const AlgorithmEntry& entry : entries) refuse_what_binds_all(*sweep, entry, *plan.task);
  }

  CellMaker maker(plan, sweep, metadata);
  for (std::size_t matrix = 0; matrix < plan.matrices.size(); ++matrix) {
    for (const AlgorithmEntry& entry : entries) {
      for (const Method* method : entry.methods) {
        const auto withheld = withheld_axes(sweep, *entry.node, *method, entries, plan);
        for (const std::size_t assignment : plan.matrices[matrix].assignments)
          maker.add(matrix, assignment, *entry.node, *method, withheld);
      }
    }
  }
  for (const AlgorithmEntry& entry : entries) {
    for (const Node& setting : entry.node->children) {
      require_used(setting, entry.declarations(), maker.used);
    }
  }
  if (sweep != nullptr) check_axes_had_effect(*sweep, entries, maker.used, plan);
}

}  // namespace sketchlab
