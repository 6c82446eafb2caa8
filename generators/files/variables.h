// A file may hold several arrays. The key `variable` chooses one.
#pragma once

#include "sketchlab/support/arguments.h"

namespace sketchlab {

Parameter variable_parameter();

struct Variable {
  std::string name;
  std::vector<std::uint64_t> sizes;  // one is a column, and none a single number
  std::string defect;                // why it cannot be read, such as "holds text"
  bool is_usual = false;             // by its format's convention it is the matrix

  [[nodiscard]] std::uint64_t size(std::size_t i) const { return i < sizes.size() ? sizes[i] : 1; }
};

// The position of the one that is named, or else of the usual one, or else of the only array of
// numbers. Adds a caution if others are left out. Throws InputError, with the list.
std::size_t choose_variable(const std::vector<Variable>& variables, const Arguments& keys,
                            const std::string& file, std::vector<std::string>& cautions);

}  // namespace sketchlab
