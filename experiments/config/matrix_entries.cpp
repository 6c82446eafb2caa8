#include "sketchlab/experiments/config/expansion.h"

#include <fmt/core.h>

#include "sketchlab/experiments/config/sections.h"
#include "sketchlab/experiments/external/external_generator.h"

namespace sketchlab {
namespace {

struct Reader {
  Plan& plan;
  const Registry& registry;
  Context context;
};

// One for each entry, however many assignments read that.
const Generator* declared_generator(const Node& entry, Plan& plan) {
  const External program = read_program(entry, program_declaration());
  const Node* own = entry.find("parameters");
  const std::string key =
      join(concatenated<std::string>(
               {program.command,
                {program.directory, std::to_string(program.timeout)},
                own != nullptr ? names_of(own->children) : std::vector<std::string>()}),
           "\n");
  if (plan.external_generators.contains(key)) return plan.external_generators.at(key).get();
  Generator generator = external_generator(program);
  generator.parameters =
      joined(own_parameters(entry, joined(generator.parameters, plan.task->formulation.parameters)),
             generator.parameters);
  return (plan.external_generators[key] = std::make_shared<Generator>(generator)).get();
}

std::vector<const Generator*> generators_of(const Node& entry, const Reader& reader) {
  const std::vector<Generator>& generators = reader.registry.generators;
  const Node* names = entry.find("generator");
  const Node* file = entry.find("file");
  if (names != nullptr && file != nullptr) {
    refuse(file->key_place, "a matrix has a generator or a file, not both");
  }
  if (file != nullptr) return {&file_generator()};
  if (names == nullptr) {
    refuse_misspelling(entry, {"generator", "file"});
    refuse(entry.place, "a matrix needs the key 'generator' or 'file'");
  }
  std::vector<const Generator*> chosen;
  for (const Node* name : one_or_more(*names, "generator")) {
    const Generator* found = find_named(
        generators, as_choice(*name, "generator", joined(names_of(generators), {"external"})));
    chosen.push_back(found != nullptr ? found : declared_generator(entry, reader.plan));
  }
  return chosen;
}

// Such as `columns` beside a kernel's `points_file`.
void refuse_keys_beside_file(const Node& entry, const std::vector<const Generator*>& generators) {
  const std::vector<Parameter> own =
      concatenated(mapped(generators, [](const Generator* one) { return one->parameters; }));
  for (const Parameter& input : own) {
    if (!input.takes_entry || entry.find(input.name) == nullptr) continue;
    for (const Node& key : entry.children) {
      if (find_named(own, key.name) != nullptr ||
          find_named(file_generator().parameters, key.name) == nullptr)
        continue;
      refuse(key.key_place,
             "'{0}' is a key of a file, so it goes inside: {1}: {{file: ..., {0}: ...}}", key.name,
             input.name);
    }
  }
}

NestedEntry nested_entry(const MatrixRecipe& recipe);

std::vector<MatrixRecipe> expand_recipes(const Node& entry, const Reader& reader,
                                         const std::vector<Parameter>& further,
                                         std::vector<std::string> own_keys,
                                         const Constants& constants) {
  const std::vector<const Generator*> chosen = generators_of(entry, reader);
  if (find_named(chosen, "external") != nullptr)
    own_keys = joined(own_keys, joined(names_of(program_declaration().parameters), {"parameters"}));
  Context context = reader.context;
  context.constants = constants;
  context.nested = [&](const Node& inner) {
    const std::vector<MatrixRecipe> recipes = expand_recipes(inner, reader, {}, {}, {});
    if (recipes.size() > 1)
      refuse(inner.place, "this entry must be one matrix; a variable can be its axis");
    return nested_entry(recipes.front());
  };
  const std::vector<const Declaration*> declarations(chosen.begin(), chosen.end());
  own_keys.emplace_back("generator");
  std::ranges::copy(names_of(further), std::back_inserter(own_keys));
  refuse_keys_beside_file(entry, chosen);
  require_known_parameters(entry, declarations, own_keys);
  std::set<const Node*> used;
  std::vector<MatrixRecipe> recipes;
  for (const Generator* generator : chosen) {
    Declaration whole = static_cast<const Declaration&>(*generator);
    std::ranges::copy_if(further, std::back_inserter(whole.parameters),
                         [](const Parameter& one) { return one.type != ParameterType::kMatrix; });
    for (Arguments& arguments : expand({whole, entry, nullptr, context}, used)) {
      recipes.push_back({generator, std::move(arguments)});
    }
  }
  for (const Node& setting : entry.children) require_used(setting, declarations, used);
  return recipes;
}

// "b.mtx", or "laplacian(grid=8)".
std::string nested_label(const MatrixRecipe& recipe) {
  Arguments rest = recipe.arguments;
  std::erase_if(rest.entries, [](const Argument& one) { return one.name == "file"; });
  const std::string source =
      recipe.arguments.has("file") ? to_text(recipe.arguments.at("file")) : recipe.generator->name;
  return rest.label().empty() ? source : fmt::format("{}({})", source, rest.label());
}

NestedEntry nested_entry(const MatrixRecipe& recipe) {
  return {recipe.generator, std::make_shared<Arguments>(recipe.arguments), nested_label(recipe)};
}

std::vector<Argument> nested_values(const Parameter& parameter, const Node& written,
                                    const Arguments& outer, const Reader& reader) {
  std::vector<Argument> values;
  std::uint32_t place = 0;
  for (const Node* item : one_or_more(written, parameter.name)) {
    ++place;
    if (item->is_scalar() && contains(parameter.choices, item->text)) {
      values.push_back({parameter.name, item->text, item->text == parameter.fallback, place});
      continue;
    }
    Node entry = *item;
    if (item->is_scalar()) {
      entry = {.kind = Node::Kind::kMap, .place = item->place};
      entry.set("file", *item);
    }
    if (!entry.is_map()) refuse_value(entry, parameter.name, accepted_values(parameter));
    for (const MatrixRecipe& inner :
         expand_recipes(entry, reader, {}, {}, outer.numbers("matrix_"))) {
      values.push_back({parameter.name, nested_entry(inner), false, place});
    }
  }
  return values;
}

}  // namespace

NestedEntry nested_file(const Node& entry) {
  require_known_parameters(entry, {&file_generator()}, {});
  std::set<const Node*> used;
  const std::vector<Arguments> all = expand({file_generator(), entry}, used);
  if (all.size() > 1)
    refuse(entry.place, "this entry must be one file; a list of entries is an axis");
  return nested_entry({&file_generator(), all.front()});
}

std::vector<MatrixRecipe> expand_matrix_entry(const Node& entry, Plan& plan,
                                              const Registry& registry, const Context& context) {
  const Task& task = *plan.task;
  const Reader reader{plan, registry, context};
  std::vector<std::string> own_keys{"name", "tags"};
  for (const auto& method : task.methods) {
    for (const Parameter& parameter : method->parameters) {
      if (parameter.of_problem) own_keys.push_back(parameter.name);
    }
  }
  std::vector<MatrixRecipe> recipes =
      expand_recipes(entry, reader, task.formulation.parameters, own_keys, {});
  for (const Parameter& parameter : task.formulation.parameters) {
    const Node* given = entry.find(parameter.name);
    if (parameter.type != ParameterType::kMatrix || (given == nullptr && parameter.optional)) {
      continue;
    }
    const Node written = given != nullptr ? *given : scalar_node(parameter.fallback, entry.place);
    for (const MatrixRecipe& outer : std::exchange(recipes, {})) {
      for (Argument& value : nested_values(parameter, written, outer.arguments, reader)) {
        if (recipes.size() == kMostCells) refuse(entry.place, "these axes make too many matrices");
        recipes.emplace_back(outer).arguments.entries.push_back(std::move(value));
      }
    }
  }
  return recipes;
}

}  // namespace sketchlab
