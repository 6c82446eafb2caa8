#include "sketchlab/support/control_group.h"

#include <cmath>
#include <fstream>
#include <optional>
#include <sstream>

#include "sketchlab/support/lists.h"

namespace sketchlab {
namespace {

std::vector<std::string> fields_of(const std::string& line, char separator) {
  std::istringstream stream(line);
  std::vector<std::string> fields;
  for (std::string field; std::getline(stream, field, separator);) fields.push_back(field);
  return fields;
}

// /proc/self/cgroup has lines ID:CONTROLLERS:PATH. That of v2 names no controller.
std::optional<std::filesystem::path> own_group(const std::filesystem::path& root, bool is_v2) {
  std::ifstream file(root / "proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {
    const std::vector<std::string> fields = fields_of(line, ':');
    if (fields.size() >= 3 &&
        (is_v2 ? fields[1].empty() : contains(fields_of(fields[1], ','), "memory")))
      return line.substr(fields[0].size() + fields[1].size() + 2);
  }
  return std::nullopt;
}

// mountinfo writes a space, a tab or a backslash as three octal digits.
std::filesystem::path mounted_path(std::string text) {
  for (std::size_t at = 0; (at = text.find('\\', at)) != std::string::npos; ++at)
    text.replace(at, 4, 1,
                 static_cast<char>(std::strtol(text.substr(at + 1, 3).c_str(), nullptr, 8)));
  return text;
}

// The word max, or no file, is no limit. v1 writes a number near 2^63 for that.
double limit_in(const std::filesystem::path& file) {
  double limit = 0;
  return std::ifstream(file) >> limit && limit < 0x1p62 ? limit : HUGE_VAL;
}

}  // namespace

double control_group_limit(const std::filesystem::path& root) {
  double least = HUGE_VAL;
  std::ifstream mounts(root / "proc/self/mountinfo");
  // ID PARENT DEVICE GROUP MOUNT_POINT OPTIONS... - TYPE SOURCE CONTROLLERS
  for (std::string line; std::getline(mounts, line);) {
    const std::vector<std::string> fields = fields_of(line, ' ');
    if (fields.size() < 10) continue;
    const std::string& type = fields[fields.size() - 3];
    const bool is_v2 = type == "cgroup2";
    if (!is_v2 && (type != "cgroup" || !contains(fields_of(fields.back(), ','), "memory")))
      continue;
    const std::optional<std::filesystem::path> group = own_group(root, is_v2);
    // A container mounts a part of the tree, which need not hold this process.
    const std::filesystem::path below =
        group.value_or("").lexically_relative(mounted_path(fields[3]));
    if (below.empty() || contains(below, "..")) continue;
    const char* name = is_v2 ? "memory.max" : "memory.limit_in_bytes";
    std::filesystem::path folder = root / mounted_path(fields[4]).relative_path();
    least = std::min(least, limit_in(folder / name));
    for (const std::filesystem::path& part : below)
      least = std::min(least, limit_in((folder /= part) / name));
  }
  return least;
}

}  // namespace sketchlab
