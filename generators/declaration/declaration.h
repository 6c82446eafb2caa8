// A method or generator is declared once. Validation, `list` and `describe` all read this.
#pragma once

#include <limits>
#include <string>
#include <vector>

namespace sketchlab {

enum class ParameterType {
  kInteger,
  kReal,
  kBoolean,
  kChoice,
  kRealList,
  kFile,
  kText,
  kTextList,
  kMatrix,  // one of the choices, a file, or an entry like those under `matrices`
};

// The parameter exists only where an earlier choice has one of these values.
struct Condition {
  std::string parameter;
  std::vector<std::string> values;
};

struct Parameter {
  std::string name;
  ParameterType type = ParameterType::kInteger;
  std::string help;
  // As a user would write it, so it may be a formula; empty if required. Stored results name only
  // the values that differ from it, so a released default never changes.
  std::string fallback;
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
  bool exclusive = false;  // min and max themselves are not allowed
  std::vector<std::string> choices;
  Condition only_if;
  bool optional = false;    // without a value or a fallback, it is left out
  bool of_problem = false;  // a method's parameter, for which a matrix entry may give the default
};

struct Declaration {
  std::string name;
  std::string help;
  std::vector<Parameter> parameters;
};

// BLAS counts rows and columns in 32 bits.
inline constexpr double kLargestDimension = 2147483647;

// What the parameter accepts, such as "an integer >= 1".
std::string accepted_values(const Parameter& parameter);

// Such as "decay is step or s_shaped".
std::string to_text(const Condition& condition);

// "a, b or c"
std::string list_alternatives(const std::vector<std::string>& words);

template <typename Item>
std::vector<std::string> names_of(const std::vector<Item>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item& item : items) names.push_back(item.name);
  return names;
}

// Null if there is none.
template <typename Item>
const Item* find_named(const std::vector<Item>& items, const std::string& name) {
  for (const Item& item : items) {
    if (item.name == name) return &item;
  }
  return nullptr;
}

// One entry in the table behind a choice parameter.
template <typename Value>
struct Named {
  std::string name;
  Value value;
  std::string help;
};

}  // namespace sketchlab
