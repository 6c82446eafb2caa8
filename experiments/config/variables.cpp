// The sections `functions`, `variables` and `zip`, and the scorers, whose parameters are axes too.
#include "sketchlab/experiments/config/expansion.h"
#include "sketchlab/experiments/config/sections.h"

namespace sketchlab {
namespace {

const std::vector<Node>& pairs_under(const Node& config, const char* key, const char* accepted) {
  static const std::vector<Node> none;
  const Node* map = config.find(key);
  if (map != nullptr && !map->is_map()) refuse_value(*map, key, accepted);
  return map != nullptr ? map->children : none;
}

// The body may use any variable, since it is read where it is called.
UserFunction read_function(const Node& node, const Plan& plan) {
  const std::vector<FormulaName> names = names_in(node.name);
  UserFunction function{names.empty() ? "" : names[0].name, {}, as_text(node, node.name)};
  for (std::size_t i = 1; i < names.size(); ++i) function.parameters.push_back(names[i].name);
  std::string written = node.name;
  std::erase(written, ' ');
  if (written != function.name + "(" + join(function.parameters, ",") + ")") {
    refuse(node.key_place,
           "a function is written with its parameters, as in \"radius(t)\": FORMULA; got " +
               quote(node.name));
  }
  for (const FormulaName& one : names) {
    if (!is_free_name(one.name) || std::ranges::count(names, one.name, &FormulaName::name) > 1)
      refuse(node.key_place, "the name {} is taken", quote(one.name));
  }
  if (find_named(plan.functions, function.name) != nullptr)
    refuse(node.key_place, "the function {} is defined twice", function.name);
  Scope scope{.variables = names_of(names_in(function.body)),
              .value = [](const std::string&) { return 1.0; },
              .functions = joined(kDraws, names_of(plan.task->quantities)),
              .call = [](const std::string&, auto) { return 1.0; },
              .definitions = plan.functions,
              .most_arguments = 4};
  as_formula(node, node.name, scope);
  return function;
}

// For each name under `zip`, all the names of its list.
std::map<std::string, std::vector<const Node*>> read_zips(const Node& config) {
  std::map<std::string, std::vector<const Node*>> zips;
  const Node* lists = config.find("zip");
  if (lists == nullptr) return zips;
  const std::vector<std::string> axes =
      joined(names_of(pairs_under(config, "variables", "")),
             names_of(pairs_under(config, "sweep", "a map of parameters and their values")));
  for (const Node* list : one_or_more(*lists, "zip")) {
    if (list->children.size() < 2 || !list->is_list())
      refuse_value(*list, "each entry of zip", "a list of two or more variables or axes of sweep");
    const std::vector<const Node*> names = one_or_more(*list, "zip");
    for (const Node* name : names) {
      if (!zips.emplace(as_choice(*name, "variable or axis of sweep", axes), names).second)
        refuse(name->place, "{} is zipped twice", quote(name->text));
    }
  }
  return zips;
}

std::size_t axis_length(const Plan& plan, const std::string& name) {
  if (const Node* variable = find_named(pairs_under(plan.config, "variables", ""), name))
    return axis_values(*variable, name, false, true).size();
  const Node& axis = *plan.config.find("sweep")->find(name);
  for (const auto& method : plan.task->methods) {
    if (const Parameter* parameter = find_named(method->parameters, name))
      return written_values(*parameter, axis, true).size();
  }
  return axis_values(axis, name, false, true).size();
}

// Each assignment becomes one for each of `count` choices.
template <typename Choose>
void multiply_assignments(Plan& plan, const Place& place, std::size_t count, const Choose& choose) {
  if (plan.assignments.size() * count > kMostCells)
    refuse(place, "these axes make over {} cells", kMostCells);
  for (const Assignment& assignment : std::exchange(plan.assignments, {})) {
    for (std::size_t i = 0; i < count; ++i) choose(plan.assignments.emplace_back(assignment), i);
  }
}

void zip_axes(Plan& plan, const std::vector<const Node*>& names) {
  const std::size_t length = axis_length(plan, names[0]->text);
  for (const Node* name : names) {
    if (axis_length(plan, name->text) == length) continue;
    refuse(name->place, "zipped axes need equal lengths: {} has {}, and {} has {}", names[0]->text,
           counted(length, "value"), name->text, axis_length(plan, name->text));
  }
  multiply_assignments(plan, names[0]->place, length, [&](Assignment& assignment, std::size_t i) {
    for (const Node* name : names) assignment.positions[name->text] = i;
  });
}

// Its values may be formulas of the earlier ones.
void add_variable(Plan& plan, const Parameter& parameter, const Node& node) {
  const std::string& name = require_own_name(node.name, node.key_place);
  const Assignment& first = plan.assignments.front();
  if (first.variables.has(name) || contains(std::array{"rows", "cols", "i", "j"}, name))
    refuse(node.key_place, "the name {} is taken", quote(name));
  const bool is_zipped = parameter.type != ParameterType::kOwn && first.positions.contains(name);
  const std::vector<Node> values = written_values(parameter, node, is_zipped);
  multiply_assignments(
      plan, node.place, is_zipped ? 1 : values.size(), [&](Assignment& assignment, std::size_t i) {
        const std::size_t chosen = is_zipped ? assignment.positions.at(name) : i;
        Argument argument = resolve({{&parameter, &values[chosen], chosen + 1}},
                                    {assignment.variables.numbers(), {}, plan.functions})
                                .entries.front();
        const auto* real = std::get_if<double>(&argument.value);
        if (real != nullptr && parameter.type == ParameterType::kReal &&
            *real == std::round(*real) && std::abs(*real) < 1e15)
          argument.value = static_cast<std::int64_t>(*real);
        assignment.variables.entries.push_back(std::move(argument));
      });
}

}  // namespace

void plan_variables(Plan& plan) {
  for (const Node& node :
       pairs_under(plan.config, "functions", "a map such as {\"radius(t)\": FORMULA}"))
    plan.functions.push_back(read_function(node, plan));
  const std::vector<Node>& variables =
      pairs_under(plan.config, "variables", "a map of names and their values");
  const auto zips = read_zips(plan.config);
  const auto zip_once = [&](const std::string& name) {
    if (zips.contains(name) && !plan.assignments.front().positions.contains(name))
      zip_axes(plan, zips.at(name));
  };
  for (const Node& variable : variables) {
    zip_once(variable.name);
    add_variable(plan, real_parameter(variable.name, "", ""), variable);
  }
  for (const auto& zipped : zips) zip_once(zipped.first);
}

void plan_scorers(Plan& plan) {
  for (const Node* entry : entries_under(plan.config, "scorers")) {
    const Declaration declaration = program_declaration();
    require_map(*entry, "a scorer",
                joined(names_of(declaration.parameters), {"name", "parameters", "reports"}));
    require_key(*entry, "reports", "a scorer");
    Scorer& scorer = plan.scorers.emplace_back(Scorer{read_program(*entry, declaration)});
    scorer.program.reports = declare_reports(plan, *entry);
    for (const Parameter& parameter : own_parameters(*entry, {})) {
      add_variable(plan, parameter, *entry->find("parameters")->find(parameter.name));
      scorer.parameters.push_back(parameter.name);
    }
  }
}

}  // namespace sketchlab
