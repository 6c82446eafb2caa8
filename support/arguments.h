#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "sketchlab/support/declaration.h"
#include "sketchlab/support/formula.h"

namespace sketchlab {

struct Arguments;

// A value that has arguments of its own, such as the other factor of a product.
struct NestedEntry {
  const Declaration* declaration = nullptr;
  std::shared_ptr<const Arguments> arguments;
  std::string label;

  bool operator==(const NestedEntry&) const = default;
};

using Value = std::variant<bool, std::int64_t, double, std::string, std::vector<double>,
                           std::filesystem::path, std::vector<std::string>, NestedEntry>;

// As in a results table. A file shows its name alone, so that moving it changes no result.
std::string to_text(const Value& value);

inline bool is_number(const Value& value) {
  return std::holds_alternative<std::int64_t>(value) || std::holds_alternative<double>(value);
}

struct Argument {
  std::string name;
  Value value;
  bool is_default = false;
  std::uint32_t written = 0;  // its place among the values that a config gives it, from 1; else 0
};

// Validated values for the parameters of one declaration, in its order. Asking for one that is
// absent, or of another type, is a programming error and throws.
struct Arguments {
  std::vector<Argument> entries;

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] const Value& at(const std::string& name) const;
  template <typename Held>
  [[nodiscard]] const Held& get(const std::string& name) const {
    return std::get<Held>(at(name));
  }

  [[nodiscard]] bool flag(const std::string& name) const { return get<bool>(name); }
  [[nodiscard]] std::uint64_t count(const std::string& name) const {
    return get<std::int64_t>(name);
  }
  [[nodiscard]] double real(const std::string& name) const;  // also of an integer
  [[nodiscard]] auto& choice(const std::string& name) const { return get<std::string>(name); }
  [[nodiscard]] auto& list(const std::string& name) const { return get<std::vector<double>>(name); }
  [[nodiscard]] auto& texts(const std::string& name) const {
    return get<std::vector<std::string>>(name);
  }
  [[nodiscard]] auto& file(const std::string& name) const {
    return get<std::filesystem::path>(name);
  }
  // Of an optional flag.
  [[nodiscard]] bool flag_or(const std::string& name, bool fallback) const {
    return has(name) ? flag(name) : fallback;
  }
  // Null unless that parameter has such a value.
  [[nodiscard]] const NestedEntry* nested(const std::string& name) const;

  // Every file that they name, under the parameter that leads to it.
  [[nodiscard]] std::vector<Named<std::filesystem::path>> files() const;

  template <typename Chosen>
  [[nodiscard]] const Chosen& choice(const std::string& name,
                                     const std::vector<Named<Chosen>>& table) const {
    return find_named(table, choice(name))->value;
  }

  // Those that are numbers, with a prefix before their names.
  [[nodiscard]] Constants numbers(const std::string& prefix = "") const;

  // "k=10 sketch=srht": the values that differ from their defaults.
  [[nodiscard]] std::string label() const;
};

}  // namespace sketchlab
