#pragma once

#include <string>
#include <vector>

namespace sketchlab {

// The end of a message about an unknown word: "; did you mean 'sketch'?" if one of the names is
// close to it, and otherwise the names themselves, nearest first.
std::string suggest(const std::string& word, std::vector<std::string> names);

}  // namespace sketchlab
