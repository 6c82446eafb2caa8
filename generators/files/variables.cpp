#include "sketchlab/generators/files/variables.h"

#include <fmt/ranges.h>

#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

using Choice = std::vector<const Variable*>;

std::string listing(const Choice& variables) {
  constexpr std::size_t kMostListed = 40;
  std::vector<std::string> items;
  for (const Variable* one : std::span(variables).first(std::min(variables.size(), kMostListed))) {
    items.push_back(fmt::format("{} ({})", quote(one->name),
                                !one->defect.empty() ? "which " + one->defect
                                : one->sizes.empty()
                                    ? "a number"
                                    : fmt::format("{}", fmt::join(one->sizes, " x "))));
  }
  if (variables.size() > kMostListed)
    items.push_back(counted(variables.size() - kMostListed, "other"));
  return items.empty() ? "nothing" : join(items, ", ");
}

Choice those(Choice all, const std::function<bool(const Variable&)>& is_kept) {
  std::erase_if(all, [&](const Variable* one) { return !is_kept(*one); });
  return all;
}

// HDF5 separates a path by slashes, and MATLAB by points.
std::string as_path(std::string name) {
  std::ranges::replace(name, '.', '/');
  return name.starts_with('/') ? name.substr(1) : name;
}

const Variable& named_variable(const Choice& all, const std::string& name,
                               const std::string& file) {
  Choice found = those(all, [&](const Variable& one) { return one.name == name; });
  if (found.empty())
    found = those(all, [&](const Variable& one) { return as_path(one.name) == as_path(name); });
  if (found.size() == 1) return *found.front();
  throw ArgumentError("variable", "{} has {} {}; it holds {}", file,
                      found.empty() ? "no array" : "several arrays named", quote(name),
                      listing(all));
}

const Variable& evident_variable(const Choice& all, const std::string& file,
                                 std::vector<std::string>& cautions) {
  const Choice numeric = those(all, [](const Variable& one) { return one.defect.empty(); });
  Choice found = those(all, &Variable::is_usual);
  if (found.empty()) {
    found = those(numeric, [](const Variable& one) {
      return std::ranges::any_of(one.sizes, [](std::uint64_t size) { return size > 1; });
    });
  }
  if (found.empty()) found = numeric;
  if (found.empty())
    throw InputError("{}: it holds no array of numbers, but {}", file, listing(all));
  if (found.size() > 1)
    throw InputError("{}: it holds several arrays; 'variable' chooses among {}", file,
                     listing(found));
  if (all.size() > 1) {
    cautions.push_back(fmt::format("read {}, and left out {}; 'variable' chooses",
                                   quote(found[0]->name),
                                   counted(all.size() - 1, "other variable")));
  }
  return *found.front();
}

}  // namespace

Parameter variable_parameter() {
  return {.name = "variable",
          .type = ParameterType::kText,
          .help = "the array to read where a file has several, such as Problem.b or layers/counts"};
}

std::size_t choose_variable(const std::vector<Variable>& variables, const Arguments& keys,
                            const std::string& file, std::vector<std::string>& cautions) {
  const Choice all = mapped(variables, [](const Variable& one) { return &one; });
  const Variable& chosen = keys.has("variable") ? named_variable(all, keys.choice("variable"), file)
                                                : evident_variable(all, file, cautions);
  if (!chosen.defect.empty())
    throw InputError("{}: {} {}", file, quote(chosen.name), chosen.defect);
  if (chosen.sizes.size() <= 2) return &chosen - variables.data();
  throw InputError("{}: {} has {} dimensions, {}; a matrix has at most two", file,
                   quote(chosen.name), chosen.sizes.size(), fmt::join(chosen.sizes, " x "));
}

}  // namespace sketchlab
