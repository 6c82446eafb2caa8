#include "sketchlab/experiments/tasks/registry.h"

#include <algorithm>
#include <stdexcept>

namespace sketchlab {

void Registry::add(const std::string& task, const std::shared_ptr<const Method>& added) {
  const Method& method = *added;
  const auto found = std::ranges::find(tasks, task, &Task::name);
  if (found == tasks.end()) throw std::invalid_argument("there is no task " + task);
  if (const Method& sibling = *found->methods.front(); typeid(method) != typeid(sibling)) {
    throw std::invalid_argument(method.name + " has no solver for the task " + task);
  }
  if (find_named(found->methods, method.name) != nullptr) {
    throw std::invalid_argument("the task " + task + " already has a method " + method.name);
  }
  for (const std::string& guarantee : method.guarantees) {
    if (find_named(found->guarantees, guarantee) == nullptr) {
      throw std::invalid_argument("there is no guarantee " + guarantee);
    }
  }
  found->methods.push_back(added);
}

// Each is the namespace of one folder here, which defines `task()`.
// clang-format off
#define SKETCHLAB_EACH_TASK(use) \
  use(low_rank) use(products) use(least_squares) use(embedding) use(leverage) \
  use(eigen) use(frequency) use(trace) use(kernel_sum) use(ancestry) \
  use(linear_system) use(diagonal) use(qr)
#define SKETCHLAB_DECLARE_TASK(name) namespace name { Task task(); }
#define SKETCHLAB_CALL_TASK(name) name::task(),
// clang-format on

SKETCHLAB_EACH_TASK(SKETCHLAB_DECLARE_TASK)

const Registry& builtin_registry() {
  static const Registry registry{{SKETCHLAB_EACH_TASK(SKETCHLAB_CALL_TASK)}, generators()};
  return registry;
}

}  // namespace sketchlab
