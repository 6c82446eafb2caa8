#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "sketchlab/generators/declaration/declaration.h"

namespace sketchlab {

struct Arguments;
struct Generator;

// A matrix that is the value of a parameter, such as the other factor of a product.
struct NestedMatrix {
  const Generator* generator = nullptr;
  std::shared_ptr<const Arguments> arguments;
  std::string label;

  bool operator==(const NestedMatrix&) const = default;
};

using Value = std::variant<bool, std::int64_t, double, std::string, std::vector<double>,
                           std::filesystem::path, std::vector<std::string>, NestedMatrix>;

// As in a results table. A file shows its name alone, so that moving it changes no result.
std::string to_text(const Value& value);

inline bool is_number(const Value& value) {
  return std::holds_alternative<std::int64_t>(value) || std::holds_alternative<double>(value);
}

struct Argument {
  std::string name;
  Value value;
  bool is_default = false;
};

// Validated values for the parameters of one declaration, in its order. Asking for one that is
// absent, or of another type, is a programming error and throws.
struct Arguments {
  std::vector<Argument> entries;

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] const Value& at(const std::string& name) const;
  [[nodiscard]] bool flag(const std::string& name) const { return std::get<bool>(at(name)); }
  [[nodiscard]] std::uint64_t count(const std::string& name) const;
  [[nodiscard]] double real(const std::string& name) const;  // also of an integer
  [[nodiscard]] const std::string& choice(const std::string& name) const;
  [[nodiscard]] const std::vector<double>& list(const std::string& name) const;
  [[nodiscard]] const std::vector<std::string>& texts(const std::string& name) const;
  [[nodiscard]] const std::filesystem::path& file(const std::string& name) const;

  // Null unless that parameter has such a value.
  [[nodiscard]] const NestedMatrix* nested(const std::string& name) const;

  // Every file that they name, under the parameter that leads to it.
  [[nodiscard]] std::vector<Named<std::filesystem::path>> files() const;

  template <typename Chosen>
  [[nodiscard]] const Chosen& choice(const std::string& name,
                                     const std::vector<Named<Chosen>>& table) const {
    return find_named(table, choice(name))->value;
  }

  // "k=10 sketch=srht": the values that differ from their defaults.
  [[nodiscard]] std::string label() const;
};

}  // namespace sketchlab
