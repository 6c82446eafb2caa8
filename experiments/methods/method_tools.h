// What every task says of a cell before it runs: whether it can, and at what cost.
#pragma once

#include "sketchlab/experiments/tasks/task.h"

namespace sketchlab {

// Skips a complex matrix, and notes the use of reference scores.
FeasibilityOf if_real(FeasibilityOf feasibility);

template <typename Solver>
MethodOf<Solver> real_method(const Declaration& declaration,
                             const std::vector<std::string>& guarantees, const Solver& solver,
                             const FeasibilityOf& feasibility) {
  return {{declaration, guarantees, if_real(feasibility)}, solver};
}

// A task's `any_method`, which has no solver and no guarantee.
std::shared_ptr<const Method> any_real_method(const std::vector<Parameter>& parameters = {},
                                              const FeasibilityOf& feasibility = {});

// Whether all that the method draws is a Gaussian or an orthogonal sketch.
bool has_smooth_draws(const Arguments& arguments);

// Empty if the matrix is positive semidefinite.
std::string psd_skip_reason(const MatrixShape& shape);

// Makes the method skip every other matrix.
void require_psd(Method& method);

template <typename Solver>
MethodOf<Solver> for_psd(MethodOf<Solver> method) {
  require_psd(method);
  return method;
}

Parameter count_parameter(const std::string& name, const std::string& help,
                          const std::string& fallback = "", double least = 1);

inline Parameter sample_count(const std::string& help, const std::string& fallback = "") {
  return labelled(count_parameter("samples", help, fallback), "samples $c$");
}

// Of one product with one vector.
double product_flops(const MatrixShape& shape);

// Of finding the lengths of all columns, or the diagonal.
double column_scan_flops(const MatrixShape& shape);

// Of drawing a real sketch with that many rows and applying it to the side of A of length
// `dimension`. The cell is skipped if this kind of sketch cannot have so many.
Feasibility sketch_feasibility(const Arguments& arguments, const MatrixShape& shape,
                               std::uint64_t samples, std::uint64_t dimension);

}  // namespace sketchlab
