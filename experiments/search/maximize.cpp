#include "sketchlab/experiments/search/maximize.h"

#include <nlopt.h>

#include <algorithm>
#include <memory>

namespace sketchlab::search {

void maximize(const std::function<double(std::span<const double>)>& objective,
              std::vector<double> start, double step, const std::function<bool()>& may_go_on) {
  if (start.empty() || !may_go_on()) return;
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimiser(
      nlopt_create(NLOPT_LN_SBPLX, start.size()), nlopt_destroy);
  if (!optimiser) throw std::bad_alloc();

  // No exception may pass through C.
  std::exception_ptr thrown;
  auto guarded = [&](std::span<const double> point) {
    constexpr double kLowest = -1e100;
    try {
      if (may_go_on()) return std::max(objective(point), kLowest);
    } catch (...) {
      thrown = std::current_exception();
    }
    nlopt_force_stop(optimiser.get());
    return kLowest;
  };
  nlopt_set_max_objective(
      optimiser.get(),
      [](unsigned size, const double* point, double*, void* function) {
        return (*static_cast<decltype(guarded)*>(function))({point, size});
      },
      &guarded);
  nlopt_set_lower_bounds1(optimiser.get(), 0);
  nlopt_set_upper_bounds1(optimiser.get(), 1);
  nlopt_set_initial_step1(optimiser.get(), step);
  nlopt_set_xtol_abs1(optimiser.get(), 2e-3);
  double highest = 0;
  const nlopt_result result = nlopt_optimize(optimiser.get(), start.data(), &highest);
  if (thrown) std::rethrow_exception(thrown);
  if (result == NLOPT_OUT_OF_MEMORY) throw std::bad_alloc();
  if (result == NLOPT_INVALID_ARGS) throw std::logic_error("NLopt refused the search's settings");
}

}  // namespace sketchlab::search
