#pragma once

#include <filesystem>

#include "sketchlab/experiments/config/node.h"

namespace sketchlab {

// One document, with aliases and `<<` merges expanded. Throws InputError on bad syntax, a duplicate
// key, a second document, or a tree that is too large or too deep.
Node parse_yaml(const std::string& text, const std::string& source);

Node read_yaml(const std::filesystem::path& path);

std::string to_yaml(const Node& root);

}  // namespace sketchlab
