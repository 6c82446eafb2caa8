#pragma once

#include "sketchlab/experiments/tasks/task.h"

namespace sketchlab::low_rank {

// The task's tables, a file each.
std::vector<Method> methods();
std::vector<Metric> metrics();
std::vector<Guarantee> guarantees();
std::vector<Quantity> quantities();

MetricScale metric_scale(const Case& cell, const std::string& metric);
std::any answer_solver(const Method& judged, const Answer& answer);
std::unique_ptr<Problem> prepare(const Preparation& preparation);

}  // namespace sketchlab::low_rank
