// What every task does in a trial: time the method, count its reads, and save its result.
#pragma once

#include <chrono>

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/algorithms/operators/counting_operator.h"
#include "sketchlab/experiments/tasks/task.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {

template <typename Solver, typename Input>
auto timed_solve(const Solver& solver, const Input& input, const Arguments& arguments,
                 std::uint64_t seed, Measurement& measurement) {
  const auto start = std::chrono::steady_clock::now();
  auto result = solver(input, arguments, RandomStream(seed));
  measurement.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

// The metrics `passes` and `matvecs`, after these.
std::vector<Metric> with_cost_metrics(std::vector<Metric> metrics);
void record_cost(const OperatorCost& cost, Measurement& measurement);

// For a metric that may be empty: leaves it so unless the value is finite.
void record_if_finite(const std::string& metric, double value, Measurement& measurement);

// Throws NumericalError unless a method's result has this shape and finite entries.
void require_result(const arma::mat& result, Index rows, Index cols, const std::string& what);

// Throws NumericalError if a norm that errors are measured by is neither zero nor far inside the
// range of a double.
void require_in_range(long double norm, const std::string& what);

// As NAME.npy, unless the folder is empty.
void save_array(const std::filesystem::path& folder, const std::string& name,
                const arma::mat& array);
void save_indices(const std::filesystem::path& folder, const std::string& name,
                  const Indices& indices);

inline const TypedMatrix<double>& real_matrix(const TestMatrix& matrix) {
  return std::get<TypedMatrix<double>>(matrix.typed);
}

}  // namespace sketchlab
