#include "sketchlab/experiments/config/load.h"

#include <algorithm>
#include <map>
#include <span>

namespace sketchlab {
namespace {

using FileParameters = std::map<std::string, Parameter>;

FileParameters file_parameters(const Registry& registry) {
  FileParameters found;
  const auto add = [&](const std::vector<Parameter>& parameters) {
    for (const Parameter& one : parameters) {
      if (one.type == ParameterType::kFile || one.type == ParameterType::kMatrix) {
        found.emplace(one.name, one);
      }
    }
  };
  add(file_generator().parameters);
  for (const Generator& generator : registry.generators) add(generator.parameters);
  for (const Task& task : registry.tasks) {
    add(task.formulation.parameters);
    for (const auto& method : task.methods) add(method->parameters);
  }
  return found;
}

// A path is relative to the config if it stands there, and else to the current folder.
void make_absolute(Node& value, const std::filesystem::path& config) {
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

void locate_files(Node& entry, const FileParameters& files, const std::filesystem::path& config) {
  for (Node& setting : entry.children) {
    const auto parameter = files.find(setting.name);
    if (parameter == files.end()) continue;
    for (Node& value : setting.is_list() ? std::span(setting.children) : std::span(&setting, 1)) {
      if (value.is_map()) locate_files(value, files, config);
      if (!contains(parameter->second.choices, value.text)) {
        make_absolute(value, config);
      }
    }
  }
}

// So that the config in a results folder runs its commands where this one does.
void locate_directory(Node& entry, const std::filesystem::path& config) {
  for (Node& inner : entry.children) {
    if (!inner.is_scalar() && inner.name != "parameters" && inner.name != "tags")
      locate_directory(inner, config);
  }
  if (entry.find("command") == nullptr || entry.find("command")->is_map()) return;
  if (entry.find("directory") == nullptr)
    entry.set("directory", scalar_node(".", {config.string()}));
  Node& directory = *entry.find("directory");
  make_absolute(directory, config);
  if (directory.text.ends_with("/.") && directory.text.size() > 2)
    directory.text.resize(directory.text.size() - 2);
}

void replace_matrices(LoadedConfig& config, const std::filesystem::path& file) {
  const Place place{"--matrix"};
  Node entry{.kind = Node::Kind::kMap, .place = place};
  entry.set("file", scalar_node(file, place));
  config.root.set("matrices", {.kind = Node::Kind::kList, .place = place, .children = {entry}});
  Node* claims = config.root.find("expect");
  if (claims == nullptr) return;
  std::erase_if(claims->children, [&](const Node& claim) {
    const Node* where = claim.find("where");
    const auto is_of_matrix = [](const Node& limit) {
      return limit.name.starts_with("matrix") || limit.name == "rows" || limit.name == "cols";
    };
    if (claim.find("matrix") == nullptr &&
        (where == nullptr || std::ranges::none_of(where->children, is_of_matrix))) {
      return false;
    }
    config.notes.push_back(to_text(claim.place) +
                           ": this claim is about a matrix that --matrix replaces; it is left out");
    return true;
  });
}

}  // namespace

std::vector<Parameter> file_keys(const Registry& registry) {
  return mapped(file_parameters(registry), [](const auto& named) { return named.second; });
}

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
  fall_back("name",
            path != "-" && is_utf8(path.stem().string()) ? path.stem().string() : "experiment");
  if (overrides.matrix) replace_matrices(config, *overrides.matrix);
  for (const std::string& setting : overrides.settings) apply_setting(root, setting);

  const auto locate = [&, files = file_parameters(registry)](Node& entry) {
    locate_files(entry, files, path);
  };
  for (const char* section : {"matrices", "algorithms"}) {
    if (Node* entries = root.find(section)) std::ranges::for_each(entries->children, locate);
  }
  for (const char* section : {"matrices", "algorithms", "scorers"}) {
    if (Node* entries = root.find(section)) locate_directory(*entries, path);
  }
  if (Node* sweep = root.find("sweep")) locate(*sweep);
  return config;
}

}  // namespace sketchlab
