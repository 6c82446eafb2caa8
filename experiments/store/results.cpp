#include "sketchlab/experiments/store/results.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "sketchlab/generators/memory.h"

namespace sketchlab {

const char* to_text(Status status) {
  return std::array{"missing", "ok", "skipped", "error"}.at(static_cast<std::size_t>(status));
}

double Results::bytes_needed(const Plan& plan) {
  const std::size_t each = sizeof(Trial) + sizeof(double) * (plan.metrics.size() + 4);
  return static_cast<double>(plan.trials()) * static_cast<double>(each);
}

Results::Results(const Plan& plan) : facts(plan.matrices.size()) {
  require_memory(bytes_needed(plan), fmt::format("a table of {} trials", plan.trials()));
  trials_.resize(plan.trials());
  for (std::size_t i = 0; i < plan.seeds.size(); ++i) seeds_[plan.seeds[i]] = i;
  for (std::size_t i = 0; i < plan.cells.size(); ++i) {
    const Cell& cell = plan.cells[i];
    cells_[cell.id] = i;
    if (!cell.skipped()) continue;
    std::ranges::fill(of_cell(i), Trial{Status::kSkipped, cell.outlook.skip_reason});
  }
}

Trial* Results::find(std::string_view cell_id, std::uint64_t seed) {
  const auto cell = cells_.find(cell_id);
  const auto position = seeds_.find(seed);
  if (cell == cells_.end() || position == seeds_.end()) return nullptr;
  return &of_cell(cell->second)[position->second];
}

std::size_t Results::count(Status status) const {
  return std::ranges::count(trials_, status, &Trial::status);
}

}  // namespace sketchlab
