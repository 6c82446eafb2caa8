#pragma once

#include "sketchlab/experiments/tasks/task.h"

namespace sketchlab {

// Everything that a config can name. A program may add to a copy before passing it to `run_cli`.
struct Registry {
  std::vector<Task> tasks;
  std::vector<Generator> generators;

  // Throws std::invalid_argument if there is no such task or the method's name is taken.
  void add_method(const std::string& task, Method method);
};

const Registry& builtin_registry();

}  // namespace sketchlab
