#include "sketchlab/experiments/config/narrowing.h"

#include "sketchlab/experiments/config/expansion.h"
#include "sketchlab/experiments/config/sections.h"

namespace sketchlab {
namespace {

Node emptied(const Node& node) { return {.kind = node.kind, .place = node.place}; }

Node narrowed_matrix(const Node& entry, const Generator& generator,
                     const std::vector<Parameter>& further, const Arguments& arguments);

Node chosen_value(const Parameter& parameter, const Node& axis, const Argument& argument) {
  if (parameter.type != ParameterType::kMatrix)
    return written_values(parameter, axis, true).at(argument.written - 1);
  const Node& item = *one_or_more(axis, parameter.name).at(argument.written - 1);
  if (!item.is_map()) return item;
  const auto& nested = std::get<NestedEntry>(argument.value);
  return narrowed_matrix(item, generator_of(nested), {}, *nested.arguments);
}

// Adds those keys of the holder from which the arguments came.
void add_chosen(Node& narrowed, const Node* holder, const std::vector<Parameter>& parameters,
                const Arguments& arguments) {
  for (std::size_t i = 0; holder != nullptr && i < holder->children.size(); ++i) {
    const Node& axis = holder->children[i];
    const Argument* argument = find_named(arguments.entries, axis.name);
    const Parameter* parameter = find_named(parameters, axis.name);
    if (argument != nullptr && argument->written > 0 && parameter != nullptr &&
        narrowed.find(axis.name) == nullptr)
      narrowed.set(axis.name, chosen_value(*parameter, axis, *argument));
  }
}

void copy_keys(Node& narrowed, const Node& entry, const std::vector<std::string>& keys) {
  for (const Node& setting : entry.children) {
    if (contains(keys, setting.name) && narrowed.find(setting.name) == nullptr)
      narrowed.set(setting.name, setting);
  }
}

// Of the variables, or of a program's own parameters.
Node narrowed_map(const Node& map, const Arguments& arguments) {
  Node narrowed = emptied(map);
  add_chosen(
      narrowed, &map,
      mapped(map.children, [](const Node& axis) { return real_parameter(axis.name, "", ""); }),
      arguments);
  return narrowed;
}

void add_program(Node& narrowed, const Node& entry, const Arguments& own) {
  copy_keys(narrowed, entry, joined(names_of(external_declaration().parameters), {"reports"}));
  if (const Node* parameters = entry.find("parameters"))
    narrowed.set("parameters", narrowed_map(*parameters, own));
}

std::vector<Parameter> without_own(std::vector<Parameter> parameters) {
  std::erase_if(parameters, [](const Parameter& one) { return one.type == ParameterType::kOwn; });
  return parameters;
}

Node narrowed_matrix(const Node& entry, const Generator& generator,
                     const std::vector<Parameter>& further, const Arguments& arguments) {
  Node narrowed = emptied(entry);
  copy_keys(narrowed, entry, {"name"});
  if (entry.find("generator") != nullptr)
    narrowed.set("generator", scalar_node(generator.name, entry.place));
  add_chosen(narrowed, &entry, joined(without_own(generator.parameters), further), arguments);
  if (generator.name == "external") add_program(narrowed, entry, arguments);
  return narrowed;
}

Node list_of_one(Node entry) {
  return {.kind = Node::Kind::kList, .place = entry.place, .children = {std::move(entry)}};
}

void narrow_entries(const Plan& plan, const Cell& cell, Node& config) {
  const PlannedMatrix& planned = plan.matrix_of(cell);
  const Node& of_matrix = plan.config.find("matrices")->children[planned.entry];
  Node matrix = narrowed_matrix(of_matrix, *planned.generator, plan.task->formulation.parameters,
                                planned.arguments);
  if (const Node* tags = of_matrix.find("tags")) {
    matrix.set("tags", emptied(*tags));
    for (const Argument& tag : planned.tags.entries)
      matrix.find("tags")->set(tag.name, scalar_node(to_text(tag.value), tags->place));
  }

  const Node& entry = plan.config.find("algorithms")->children[cell.entry];
  const Method& method = *cell.variant.method;
  std::vector<Parameter> parameters = without_own(method.parameters);
  Node algorithm = emptied(entry);
  copy_keys(algorithm, entry, {"name"});
  algorithm.set("method", scalar_node(method.name, entry.place));
  add_chosen(algorithm, &entry, parameters, cell.variant.arguments);
  add_chosen(algorithm, plan.config.find("sweep"), parameters, cell.variant.arguments);
  std::erase_if(parameters, [&](const Parameter& one) {
    return !one.of_problem || algorithm.find(one.name) != nullptr;
  });
  add_chosen(matrix, &of_matrix, parameters, cell.variant.arguments);
  if (method.external) add_program(algorithm, entry, cell.variant.own);
  config.set("matrices", list_of_one(std::move(matrix)));
  config.set("algorithms", list_of_one(std::move(algorithm)));
}

// A limit under `where` stays, as a caller may go on to change the value that it is about.
void narrow_claims(const Plan& plan, const Cell& cell, Node& claims) {
  const std::vector<Node> all = std::exchange(claims.children, {});
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!plan.expectations[i].covers(plan, cell)) continue;
    Node& claim = claims.children.emplace_back(all[i]);
    claim.erase("matrix");
    claim.erase("algorithm");
    if (claim.find("where") == nullptr) continue;
    Node where = emptied(*claim.find("where"));
    for (const auto& [column, values] : plan.expectations[i].where)
      where.set(column, scalar_node(identifying_field(plan, cell, column), where.place));
    claim.set("where", std::move(where));
  }
}

std::size_t mentions(const Node& node, const std::string& name, const Node* apart_from) {
  if (&node == apart_from) return 0;
  std::size_t count = std::ranges::count_if(names_in(node.text), [&](const FormulaName& word) {
    return word.name == name || word.name == name + std::string(kHistory);
  });
  if (node.name == "where" && node.find(name) != nullptr) ++count;
  for (const Node& child : node.children) count += mentions(child, name, apart_from);
  return count;
}

// That of a variable, a function or a derived metric; those of a scorer's metrics and parameters.
std::vector<std::string> defined_names(const Node& definition) {
  if (!definition.name.empty()) return {names_in(definition.name).front().name};
  const Node* own = definition.find("parameters");
  return joined(
      mapped(one_or_more(*definition.find("reports"), "reports"),
             [](const Node* one) { return (one->is_map() ? one->find("name") : one)->text; }),
      own != nullptr ? names_of(own->children) : std::vector<std::string>());
}

bool drop_one_unused(Node& config) {
  for (const char* key : {"derived", "scorers", "functions", "variables"}) {
    Node* section = config.find(key);
    if (section == nullptr) continue;
    const auto unused = std::ranges::find_if(section->children, [&](const Node& definition) {
      return std::ranges::all_of(defined_names(definition), [&](const std::string& name) {
        return mentions(config, name, &definition) == 0;
      });
    });
    if (unused == section->children.end()) continue;
    section->children.erase(unused);
    if (section->children.empty()) config.erase(key);
    return true;
  }
  return false;
}

}  // namespace

Node config_of_cell(const Plan& plan, const Cell& cell) {
  Node config = plan.config;
  for (const char* key : {"sweep", "zip", "metrics", "plots", "ranking"}) config.erase(key);
  narrow_entries(plan, cell, config);
  if (const Node* variables = config.find("variables"))
    config.set("variables", narrowed_map(*variables, plan.variables_of(cell)));
  if (Node* scorers = config.find("scorers")) {
    for (Node& scorer : scorers->children) {
      if (const Node* own = scorer.find("parameters"))
        scorer.set("parameters", narrowed_map(*own, plan.variables_of(cell)));
    }
  }
  if (Node* claims = config.find("expect")) narrow_claims(plan, cell, *claims);
  return config;
}

void drop_unused_definitions(Node& config) {
  while (drop_one_unused(config)) {
  }
}

}  // namespace sketchlab
