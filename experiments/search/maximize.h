#pragma once

#include <functional>
#include <span>
#include <vector>

namespace sketchlab::search {

// Climbs from `start` in the unit cube, by NLopt's Sbplx, with first steps of that length. It needs
// no derivative, draws nothing, and copes with the jumps that integers cause. The objective keeps
// its own best point. It may give -inf, and what it throws is passed on.
void maximize(const std::function<double(std::span<const double>)>& objective,
              std::vector<double> start, double step, const std::function<bool()>& may_go_on);

}  // namespace sketchlab::search
