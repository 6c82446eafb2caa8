// Which method, p and q to use on one matrix.
#pragma once

#include "sketchlab/experiments/advice/simulation.h"
#include "sketchlab/experiments/statistics/summary.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab::advice {

// A setting as it was simulated.
struct Forecast {
  Setting setting;
  std::size_t matvecs = 0;
  std::size_t passes = 0;
  Summary ratios;  // of the error to the least; without trials where that is at rounding level
  std::string remark;
};

struct Advice {
  Forecast best;  // or the nearest, where the goal is out of reach
  bool is_reachable = true;
  std::optional<Setting> rsvd;  // the cheapest for a library that has no other method
  std::vector<Forecast> table;  // by cost
  double sigma_k = 0;
  double sigma_k1 = 0;
  double least_error = 0;
  Index known_values = 0;  // the others are modelled
  bool has_reliable_vectors = true;
  std::vector<std::string> notes;
};

// For a rank of at most the shorter side.
Advice advise(const TestMatrix& matrix, const MatrixShape& shape, const Goal& goal);

}  // namespace sketchlab::advice
