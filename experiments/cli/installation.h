// Where this program and the files that come with it are.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sketchlab {

std::filesystem::path program_path();

// It holds plotting/ and configs/: the installed one beside the program, or else the checkout.
std::filesystem::path data_folder();

// Such as "quickstart" and "papers/woolfe_2008", in order.
std::vector<std::string> example_names();

std::filesystem::path example_path(const std::string& name);

// The path itself if it exists, or else the example of that name, if there is one.
std::filesystem::path locate_config(const std::filesystem::path& given);

}  // namespace sketchlab
