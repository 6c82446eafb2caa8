#include "sketchlab/experiments/tasks/registry.h"

#include <algorithm>
#include <stdexcept>

#include "sketchlab/experiments/tasks/builtin_tasks.h"

namespace sketchlab {

void Registry::add_method(const std::string& task, Method method) {
  const auto found = std::ranges::find(tasks, task, &Task::name);
  if (found == tasks.end()) throw std::invalid_argument("there is no task " + task);
  if (find_named(found->methods, method.name) != nullptr) {
    throw std::invalid_argument("the task " + task + " already has a method " + method.name);
  }
  for (const std::string& guarantee : method.guarantees) {
    if (find_named(found->guarantees, guarantee) == nullptr) {
      throw std::invalid_argument("there is no guarantee " + guarantee);
    }
  }
  found->methods.push_back(std::move(method));
}

const Registry& builtin_registry() {
  static const Registry registry{
      .tasks = {low_rank_task(), product_task(), least_squares_task(), embedding_task(),
                leverage_task(), eigen_task(), frequency_task(), trace_task(), kernel_sum_task(),
                ancestry_task()},
      .generators = generators()};
  return registry;
}

}  // namespace sketchlab
