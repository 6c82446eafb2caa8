#include "sketchlab/experiments/config/expansion.h"

#include <fmt/ranges.h>

#include <cmath>

namespace sketchlab {
namespace {

bool is_numeric(const Parameter& parameter) {
  return parameter.type == ParameterType::kInteger || parameter.type == ParameterType::kReal;
}

bool in_range(const Parameter& parameter, double value) {
  if (!std::isfinite(value)) return false;
  return parameter.exclusive ? parameter.min < value && value < parameter.max
                             : parameter.min <= value && value <= parameter.max;
}

// A formula such as 0.1 * 30 misses its integer by rounding.
bool is_nearly_whole(double value) {
  return std::abs(value) <= 0x1p53 &&
         std::abs(value - std::round(value)) <= 1e-9 + 1e-14 * std::abs(value);
}

class Resolver {
 public:
  Resolver(const std::vector<Setting>& settings, const Context& context)
      : settings_(settings), context_(context) {
    for (const Constants* known : {&context.variables, &context.constants}) {
      for (const auto& constant : *known) scope_.variables.push_back(constant.first);
    }
    for (const Setting& setting : settings) {
      const Parameter& parameter = *setting.parameter;
      const bool is_own_number =
          parameter.type == ParameterType::kOwn && parse_real(setting.value->text);
      if (is_numeric(parameter) || is_own_number) scope_.variables.push_back(parameter.name);
    }
    scope_.definitions = context.functions;
    scope_.value = [this](const std::string& name) { return number(name); };
    as_declared_ = {scope_.variables,
                    [this](const std::string& name) { return declared_number(name); }};
  }

  Argument argument(const Setting& setting) {
    const Value& held = value(setting);
    return {setting.parameter->name, held, is_default(setting, held),
            static_cast<std::uint32_t>(setting.written)};
  }

 private:
  const Value& value(const Setting& setting) {
    const std::string& name = setting.parameter->name;
    if (const auto found = values_.find(name); found != values_.end()) return found->second;
    if (contains(pending_, name)) {
      refuse(setting.value->place, "these formulas form a circle: {} needs {}",
             fmt::join(pending_, " needs "), name);
    }
    pending_.push_back(name);
    Value result = convert(*setting.parameter, *setting.value);
    pending_.pop_back();
    return values_[name] = std::move(result);
  }

  double number(const std::string& name) {
    if (!context_.variables.contains(name)) return declared_number(name);
    if (context_.used != nullptr) context_.used->insert(name);
    return context_.variables.at(name);
  }

  // As a declaration's own formulas mean it.
  double declared_number(const std::string& name) {
    for (const Setting& setting : settings_) {
      if (setting.parameter->name != name) continue;
      if (!is_number(value(setting))) throw FormulaError(name + " is no number here");
      return Arguments{{{name, value(setting)}}}.real(name);
    }
    return context_.constants.at(name);
  }

  // With the user's functions and constants written out, so that it alone fixes the matrix.
  std::string whole_formula(const Parameter& parameter, const Node& node) {
    Scope check = scope_;
    check.variables = joined(parameter.choices, scope_.variables);
    check.value = [&](const std::string& name) {
      return contains(parameter.choices, name) ? 1 : number(name);
    };
    check.functions = kDraws;
    check.call = [](const std::string&, auto) { return 1.0; };
    check.most_arguments = 4;
    as_formula(node, parameter.name, check);
    return with_names_replaced(
        with_functions_expanded(node.text, context_.functions), [&](const FormulaName& word) {
          const bool is_known =
              context_.variables.contains(word.name) || context_.constants.contains(word.name);
          if (word.is_called || !is_known || contains(parameter.choices, word.name))
            return word.name;
          return fmt::format("({})", number(word.name));
        });
  }

  // Text is a word unless it looks like a formula, so that a slip in one is no word.
  Value own_value(const Parameter& parameter, const Node& node) {
    const std::string& text = as_text(node, parameter.name);
    if (const auto integer = parse_integer(text)) return *integer;
    if (parse_real(text)) return as_number(node, parameter.name);
    if (text == "true" || text == "false") return text == "true";
    const std::vector<FormulaName> names = names_in(text);
    const bool uses_numbers = std::ranges::any_of(
        names, [&](const FormulaName& word) { return contains(scope_.variables, word.name); });
    const bool has_only_numbers = std::ranges::all_of(names, [&](const FormulaName& word) {
      return contains(scope_.variables, word.name) || !is_free_name(word.name);
    });
    const bool has_arithmetic = text.find_first_of("+*^(") != std::string::npos;
    if (!(has_only_numbers && (uses_numbers || has_arithmetic || names.empty())) &&
        !(uses_numbers && has_arithmetic))
      return text;
    const double result = checked_number(parameter, node);
    return result == std::round(result) && std::abs(result) < 1e15
               ? Value(static_cast<std::int64_t>(result))
               : Value(result);
  }

  bool is_default(const Setting& setting, const Value& held) {
    const Parameter& parameter = *setting.parameter;
    if (parameter.fallback.empty()) return false;
    if (parameter.fallback == setting.value->text) return true;
    const Node fallback = scalar_node(parameter.fallback, setting.value->place);
    if (!is_numeric(parameter)) return convert(parameter, fallback) == held;
    if (!is_number(held)) return false;
    const auto* integer = std::get_if<std::int64_t>(&held);
    if (integer != nullptr && *integer > std::int64_t{1} << 53) return false;
    return as_formula(fallback, parameter.name, as_declared_) == declared_number(parameter.name);
  }

  Value convert(const Parameter& parameter, const Node& node) {
    switch (parameter.type) {
      case ParameterType::kBoolean:
        return as_boolean(node, parameter.name);
      case ParameterType::kChoice:
        return as_choice(node, parameter.name, parameter.choices);
      case ParameterType::kFile:
        if (node.is_map() && context_.nested) return context_.nested(node);
        return std::filesystem::path(as_text(node, parameter.name));
      case ParameterType::kText:
        return as_text(node, parameter.name);
      case ParameterType::kTextList: {
        std::vector<std::string> words;
        for (const Node* item : one_or_more(node, parameter.name)) {
          words.push_back(as_text(*item, parameter.name));
        }
        return words;
      }
      case ParameterType::kFormula:
        return whole_formula(parameter, node);
      case ParameterType::kFormulaList:
        return mapped(one_or_more(node, parameter.name),
                      [&](const Node* item) { return whole_formula(parameter, *item); });
      case ParameterType::kOwn:
        return own_value(parameter, node);
      case ParameterType::kMatrix:
        throw std::logic_error("only a task's further keys of a matrix entry may be matrices");
      case ParameterType::kRealList: {
        std::vector<double> numbers;
        for (const Node* item : one_or_more(node, parameter.name)) {
          numbers.push_back(checked_number(parameter, *item));
        }
        return numbers;
      }
      case ParameterType::kReal:
        return checked_number(parameter, node);
      case ParameterType::kInteger:
        break;
    }
    if (contains(parameter.choices, node.text)) return node.text;
    if (parse_real(node.text)) {
      const std::int64_t integer = as_integer(node, parameter.name);
      checked_number(parameter, node);
      return integer;
    }
    return static_cast<std::int64_t>(checked_number(parameter, node));
  }

  double checked_number(const Parameter& parameter, const Node& node) {
    if (!node.is_scalar()) refuse_value(node, parameter.name, accepted_values(parameter));
    const Scope& scope = node.is_fallback ? as_declared_ : scope_;
    double result = as_formula(node, parameter.name, scope) + 0.0;  // -0 becomes 0
    if (parse_real(node.text)) {
      if (in_range(parameter, result)) return result;
      refuse_value(node, parameter.name, accepted_values(parameter));
    }
    const bool integer = parameter.type == ParameterType::kInteger;
    const bool fractional = integer && !is_nearly_whole(result);
    if (integer && !fractional) result = std::round(result);
    if (!fractional && in_range(parameter, result)) return result;
    refuse(node.place, "{} must be {}, but {} gives {}{}", parameter.name,
           accepted_values(parameter), quote(node.text), result,
           fractional && std::abs(result) < 0x1p53 ? "; use ceil, floor or round" : "");
  }

  const std::vector<Setting>& settings_;
  const Context& context_;
  Scope scope_;
  Scope as_declared_;
  std::map<std::string, Value> values_;
  std::vector<std::string> pending_;
};

}  // namespace

Arguments resolve(const std::vector<Setting>& settings, const Context& context) {
  Resolver resolver(settings, context);
  Arguments arguments;
  for (const Setting& setting : settings) arguments.entries.push_back(resolver.argument(setting));
  return arguments;
}

}  // namespace sketchlab
