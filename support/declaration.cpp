#include "sketchlab/support/declaration.h"

#include <fmt/core.h>

#include <cmath>

#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

std::string range_text(const Parameter& p) {
  const bool has_min = std::isfinite(p.min);
  const bool has_max = std::isfinite(p.max);
  if (has_min && has_max) {
    return p.exclusive ? fmt::format(" strictly between {} and {}", p.min, p.max)
                       : fmt::format(" from {} to {}", p.min, p.max);
  }
  if (has_min) return fmt::format(" {} {}", p.exclusive ? ">" : ">=", p.min);
  if (has_max) return fmt::format(" {} {}", p.exclusive ? "<" : "<=", p.max);
  return "";
}

}  // namespace

Parameter integer_parameter(const std::string& name, const std::string& help,
                            const std::string& fallback, Range range, const Condition& only_if) {
  return {name,      ParameterType::kInteger, help, fallback, range.min,
          range.max, range.exclusive,         {},   only_if};
}

Parameter real_parameter(const std::string& name, const std::string& help,
                         const std::string& fallback, Range range, const Condition& only_if) {
  Parameter parameter = integer_parameter(name, help, fallback, range, only_if);
  parameter.type = ParameterType::kReal;
  return parameter;
}

Parameter flag_parameter(const std::string& name, const std::string& help,
                         const std::string& fallback, const Condition& only_if) {
  return {.name = name,
          .type = ParameterType::kBoolean,
          .help = help,
          .fallback = fallback,
          .only_if = only_if};
}

Parameter choice_parameter(const std::string& name, const std::string& help,
                           const std::string& fallback, const std::vector<std::string>& choices,
                           const Condition& only_if) {
  Parameter parameter = flag_parameter(name, help, fallback, only_if);
  parameter.type = ParameterType::kChoice;
  parameter.choices = choices;
  return parameter;
}

Parameter formula_parameter(const std::string& name, const std::string& help,
                            const std::vector<std::string>& indices, const Condition& only_if) {
  Parameter parameter = choice_parameter(name, help, "", indices, only_if);
  parameter.type = ParameterType::kFormula;
  return parameter;
}

Parameter if_given(Parameter parameter) {
  parameter.fallback.clear();
  parameter.optional = true;
  return parameter;
}

Parameter added_later(Parameter parameter) {
  parameter.optional = parameter.is_late = true;
  return parameter;
}

Parameter counting_steps(Parameter parameter) {
  parameter.counts_steps = true;
  return parameter;
}

Parameter labelled(Parameter parameter, const std::string& label) {
  parameter.label = label;
  return parameter;
}

std::string list_alternatives(const std::vector<std::string>& words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
    text += words[i];
  }
  return text;
}

std::string accepted_values(const Parameter& parameter) {
  switch (parameter.type) {
    case ParameterType::kInteger:
      return list_alternatives(joined({"an integer" + range_text(parameter)}, parameter.choices));
    case ParameterType::kReal:
      return "a number" + range_text(parameter);
    case ParameterType::kBoolean:
      return "true or false";
    case ParameterType::kChoice:
      return list_alternatives(parameter.choices);
    case ParameterType::kRealList:
      return "a list of numbers" + range_text(parameter);
    case ParameterType::kFile:
      return parameter.takes_entry ? "the path of a file, or a matrix entry" : "the path of a file";
    case ParameterType::kFormula:
      return "a formula in " + join(parameter.choices, " and ");
    case ParameterType::kFormulaList:
      return "a list of formulas in " + parameter.choices.front();
    case ParameterType::kOwn:
      return "a number, a formula or a word";
    case ParameterType::kText:
      return "text";
    case ParameterType::kTextList:
      return "a list";
    case ParameterType::kMatrix:
      return list_alternatives(joined(parameter.choices, {"the path of a file", "a matrix entry"}));
  }
  return "";
}

std::string to_text(const Condition& condition) {
  return condition.parameter + " is " + list_alternatives(condition.values);
}

}  // namespace sketchlab
