#pragma once

#include <filesystem>
#include <string>

namespace sketchlab {

// Runs the Python package `plotting` on a results folder. Returns what went wrong, if anything.
std::string draw_figures(const std::filesystem::path& folder);

}  // namespace sketchlab
