#include "sketchlab/support/arguments.h"

#include <fmt/ranges.h>

#include <stdexcept>

namespace sketchlab {

std::string to_text(const Value& value) {
  return std::visit(
      []<typename Held>(const Held& held) -> std::string {
        if constexpr (std::is_same_v<Held, std::filesystem::path>) {
          return held.filename().string();
        } else if constexpr (std::is_same_v<Held, std::vector<double>>) {
          return fmt::format("[{}]", fmt::join(held, " "));
        } else if constexpr (std::is_same_v<Held, std::vector<std::string>>) {
          return fmt::format("[{}]", fmt::join(held, "; "));
        } else if constexpr (std::is_same_v<Held, NestedEntry>) {
          return held.label;
        } else {
          return fmt::format("{}", held);
        }
      },
      value);
}

bool Arguments::has(const std::string& name) const { return find_named(entries, name) != nullptr; }

const Value& Arguments::at(const std::string& name) const {
  const Argument* found = find_named(entries, name);
  if (found == nullptr) throw std::logic_error("no argument is named " + name);
  return found->value;
}

double Arguments::real(const std::string& name) const {
  const auto* integer = std::get_if<std::int64_t>(&at(name));
  return integer != nullptr ? static_cast<double>(*integer) : std::get<double>(at(name));
}

const NestedEntry* Arguments::nested(const std::string& name) const {
  return has(name) ? std::get_if<NestedEntry>(&at(name)) : nullptr;
}

std::vector<Named<std::filesystem::path>> Arguments::files() const {
  std::vector<Named<std::filesystem::path>> found;
  for (const Argument& entry : entries) {
    if (const auto* path = std::get_if<std::filesystem::path>(&entry.value)) {
      found.push_back({entry.name, *path});
    } else if (const auto* matrix = std::get_if<NestedEntry>(&entry.value)) {
      for (const auto& inner : matrix->arguments->files())
        found.push_back({entry.name, inner.value});
    }
  }
  return found;
}

Constants Arguments::numbers(const std::string& prefix) const {
  Constants constants;
  for (const Argument& entry : entries) {
    if (is_number(entry.value)) constants[prefix + entry.name] = real(entry.name);
  }
  return constants;
}

std::string Arguments::label() const {
  std::string text;
  for (const Argument& entry : entries) {
    if (entry.is_default) continue;
    text += fmt::format("{}{}={}", text.empty() ? "" : " ", entry.name, to_text(entry.value));
  }
  return text;
}

}  // namespace sketchlab
