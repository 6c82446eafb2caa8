// The guarantees of the task, a family in each file. guarantees.cpp holds their table.
#pragma once

#include "sketchlab/experiments/tasks/low_rank/spectrum.h"

namespace sketchlab::low_rank {

std::vector<Guarantee> hmt_gaussian_guarantees();
Guarantee hmt_posterior_guarantee();
Guarantee hmt_structural_guarantee();
Guarantee strong_rrqr_guarantee();
Guarantee row_extraction_guarantee();
Guarantee eckart_young_guarantee();

// Turns a bound on ||(I - QQ*) A|| into one on the method's result. A cut to rank k adds s to a
// spectral error (Halko, Martinsson and Tropp, Theorem 9.3) and tau^2 to a squared Frobenius one.
std::function<double(double)> after_any_cut(const Case& cell, const std::string& metric);

}  // namespace sketchlab::low_rank
