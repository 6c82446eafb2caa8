#pragma once

#include <filesystem>

namespace sketchlab {

// In bytes: the least memory limit of this process's control group and of the groups above it,
// under cgroup v1 or v2. It is infinite if there is none. `root` stands for / in a test.
double control_group_limit(const std::filesystem::path& root = "/");

}  // namespace sketchlab
