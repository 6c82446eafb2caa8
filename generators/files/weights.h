#pragma once

#include <filesystem>
#include <vector>

namespace sketchlab {

// Sampling weights: finite, not negative and not all zero. The file is a vector in a matrix format,
// or text with one number on each line or all on one. Text may have a heading and # comments.
// Throws InputError, naming the place and the cause.
std::vector<double> read_weights(const std::filesystem::path& path);

}  // namespace sketchlab
