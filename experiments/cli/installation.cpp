#include "sketchlab/experiments/cli/installation.h"

#include <algorithm>

#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/experiments/store/build_stamp.h"

namespace sketchlab {

std::filesystem::path program_path() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::filesystem::path data_folder() {
  std::filesystem::path installed =
      (program_path().parent_path() / build_stamp::kDataFromProgram).lexically_normal();
  if (exists(installed / "plotting")) return installed;
  return build_stamp::kSourceFolder;
}

std::vector<std::string> example_names() {
  const std::filesystem::path folder = data_folder() / "configs";
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() != ".yaml") continue;
    names.push_back(entry.path().lexically_relative(folder).replace_extension());
  }
  std::ranges::sort(names);
  return names;
}

std::filesystem::path example_path(const std::string& name) {
  return data_folder() / "configs" / (name + ".yaml");
}

std::filesystem::path locate_config(const std::filesystem::path& given) {
  // A name that ends in .yaml is the user's own file, and a slip there must not run an example.
  std::error_code unreadable;
  if ((exists(given, unreadable) && !is_directory(given, unreadable)) || given.is_absolute() ||
      !exists(example_path(given), unreadable)) {
    return given;
  }
  print_note("using the example " + example_path(given).string());
  return example_path(given);
}

}  // namespace sketchlab
