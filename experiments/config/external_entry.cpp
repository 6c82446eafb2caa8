#include "sketchlab/experiments/config/sections.h"

#include "sketchlab/experiments/config/expansion.h"
#include "sketchlab/support/memory.h"

namespace sketchlab {

const Declaration& external_declaration() {
  static const Declaration declaration{
      "external",
      "Your own program, in any language; it also takes `parameters`, `reports`, and the "
      "parameters of judge_as",
      {{.name = "command",
        .type = ParameterType::kTextList,
        .help = "the program and its arguments; no shell reads them"},
       {.name = "judge_as",
        .type = ParameterType::kText,
        .help = "the built-in method whose parameters and guarantees apply",
        .optional = true},
       real_parameter("timeout", "seconds for one trial, with any start of the program", "60",
                      inside(0, 1e8)),
       {.name = "directory",
        .type = ParameterType::kText,
        .help = "where it runs, relative to the config",
        .fallback = "."},
       choice_parameter("precision",
                        "what the program computes in; it sets the rounding levels of the verdicts",
                        "float64", {"float64", "float32"})}};
  return declaration;
}

Declaration program_declaration() {
  Declaration declaration{"external",
                          "The matrix that your own program writes; it also takes `parameters`",
                          external_declaration().parameters};
  std::erase_if(declaration.parameters, [](const Parameter& one) {
    return one.name == "judge_as" || one.name == "precision";
  });
  return declaration;
}

External read_program(const Node& entry, const Declaration& declaration) {
  if (entry.find("command") == nullptr) refuse_misspelling(entry, {"command"});
  const Node& command = require_key(entry, "command", "an external program");
  // The Python package writes {function: NAME}.
  const Node* function = command.find("function");
  if (!command.is_list() && function == nullptr)
    refuse_value(command, "command", "a list, such as [python3, worker.py]");
  Node filled = entry;
  if (function != nullptr) {
    require_map(command, "command", {"function"});
    if (const Node* directory = entry.find("directory"))
      refuse(directory->key_place, "a function runs in its caller's directory");
    filled.set("command", *function);
  }
  std::vector<Setting> settings;
  for (const Parameter& one : declaration.parameters) {
    if (entry.find(one.name) == nullptr && !one.optional)
      filled.set(one.name, scalar_node(one.fallback, entry.place));
  }
  for (const Parameter& one : declaration.parameters) {
    if (!one.optional) settings.push_back({&one, filled.find(one.name)});
  }
  const Arguments own = resolve(settings, {});
  const bool is_untimed = function != nullptr && entry.find("timeout") == nullptr;
  return {.command = own.texts("command"),
          .directory = own.choice("directory"),
          .timeout = is_untimed ? arma::datum::inf : own.real("timeout"),
          .is_float32 = asks_for_float32(own),
          .is_function = function != nullptr};
}

std::vector<Parameter> own_parameters(const Node& entry, const std::vector<Parameter>& taken) {
  const Node* given = entry.find("parameters");
  if (given == nullptr) return {};
  if (!given->is_map()) refuse_value(*given, "parameters", "a map of names and their values");
  return mapped(given->children, [&](const Node& node) {
    if (find_named(taken, node.name) != nullptr)
      refuse(node.key_place, "{} is a key of the entry itself; write it beside 'parameters'",
             quote(node.name));
    return Parameter{.name = require_own_name(node.name, node.key_place),
                     .type = ParameterType::kOwn};
  });
}

Method external_method(const Node& entry, Plan& plan) {
  const Task& task = *plan.task;
  External program = read_program(entry, external_declaration());
  const Node* judged = entry.find("judge_as");
  if (judged == nullptr) refuse_misspelling(entry, {"judge_as"});
  program.judged_as =
      judged != nullptr
          ? find_named(task.methods, as_choice(*judged, "judge_as", names_of(task.methods)))
          : task.any_method.get();
  program.reports = declare_reports(plan, entry);

  Method method = *program.judged_as;
  method.name = "external";
  method.external = program;
  const Node* own = entry.find("parameters");
  std::erase_if(method.parameters, [&](const Parameter& one) {
    const bool is_displaced = one.is_late && own != nullptr && own->find(one.name) != nullptr;
    return is_displaced || find_named(external_declaration().parameters, one.name) != nullptr;
  });
  if (judged != nullptr)
    method.parameters.insert(method.parameters.begin(),
                             choice_parameter("judge_as", "", "", {judged->text}));
  method.parameters = joined(
      method.parameters,
      own_parameters(entry, joined(method.parameters, {{.name = "rows"}, {.name = "cols"}})));
  method.feasibility = [built_in = method.feasibility](const Arguments& arguments,
                                                       const MatrixShape& shape) {
    Feasibility feasibility = built_in(arguments, shape);
    feasibility.note.clear();
    feasibility.sees_only_spectrum = false;
    const bool too_large =
        shape.storage != Storage::kSparse && shape.dense_bytes() > usable_memory();
    if (feasibility.skip_reason.empty() && too_large) {
      feasibility.skip_reason = "an external method gets A as a dense file, which would take " +
                                format_bytes(shape.dense_bytes());
    }
    return feasibility;
  };
  return method;
}

}  // namespace sketchlab
