#include "sketchlab/experiments/config/load.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "sketchlab/experiments/config/yaml.h"
#include "sketchlab/generators/files/text.h"

namespace sketchlab {
namespace {

std::set<std::string> file_parameters(const Registry& registry) {
  std::set<std::string> names{"file"};
  const auto add = [&](const Declaration& declaration) {
    for (const Parameter& parameter : declaration.parameters) {
      if (parameter.type == ParameterType::kFile) names.insert(parameter.name);
    }
  };
  std::ranges::for_each(registry.generators, add);
  for (const Task& task : registry.tasks) std::ranges::for_each(task.methods, add);
  return names;
}

// A path in the config is relative to the config, and one on the command line to where it was
// typed.
void make_absolute(Node& value, const std::filesystem::path& config) {
  for (Node& child : value.children) make_absolute(child, config);
  if (!value.is_scalar() || value.text.empty()) return;
  const bool in_file = value.place.source == config.string();
  const std::filesystem::path path =
      absolute(in_file ? config.parent_path() / value.text : std::filesystem::path(value.text));
  // Only the folder is resolved: a link keeps its own name in the results.
  std::error_code unreadable;
  const std::filesystem::path folder = weakly_canonical(path.parent_path(), unreadable);
  value.text = unreadable ? path : folder / path.filename();
  if (!is_utf8(value.text)) refuse(value.place, "the path " + quote(value.text) + " is not UTF-8");
}

void replace_matrices(LoadedConfig& config, const std::filesystem::path& file) {
  const Place place{"--matrix"};
  Node entry{.kind = Node::Kind::kMap, .place = place};
  entry.set("file", scalar_node(file, place));
  config.root.set("matrices", {.kind = Node::Kind::kList, .place = place, .children = {entry}});
  Node* claims = config.root.find("expect");
  if (claims == nullptr) return;
  std::erase_if(claims->children, [&](const Node& claim) {
    if (claim.find("matrix") == nullptr) return false;
    config.notes.push_back(to_text(claim.place) +
                           ": this claim is about a matrix that --matrix replaces; it is left out");
    return true;
  });
}

}  // namespace

LoadedConfig load_config(const std::filesystem::path& path, const Overrides& overrides,
                         const Registry& registry) {
  LoadedConfig config{read_yaml(path)};
  Node& root = config.root;
  if (!root.is_map()) refuse_value(root, "a config", "a map with matrices and algorithms");
  const auto fall_back = [&](const char* key, const std::string& text) {
    if (root.find(key) != nullptr) return;
    root.set(key, scalar_node(text, {path.string()}));
    std::rotate(root.children.begin(), root.children.end() - 1, root.children.end());
  };
  fall_back("seeds", "20");
  fall_back("task", "low_rank");
  fall_back("name", is_utf8(path.stem().string()) ? path.stem().string() : "experiment");
  if (overrides.matrix) replace_matrices(config, *overrides.matrix);
  for (const std::string& setting : overrides.settings) apply_setting(root, setting);

  const auto locate_files = [&, files = file_parameters(registry)](Node& entry) {
    for (Node& value : entry.children) {
      if (files.contains(value.name)) make_absolute(value, path);
    }
  };
  for (const char* section : {"matrices", "algorithms"}) {
    if (Node* entries = root.find(section)) std::ranges::for_each(entries->children, locate_files);
  }
  if (Node* sweep = root.find("sweep")) locate_files(*sweep);
  return config;
}

}  // namespace sketchlab
