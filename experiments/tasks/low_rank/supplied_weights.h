// The sampling weights that the harness hands to a method: those in the user's files, and exact
// scores from the reference SVD.
#pragma once

#include "sketchlab/algorithms/core/types.h"
#include "sketchlab/experiments/tasks/task.h"

namespace sketchlab::low_rank {

// Throws ArgumentError unless each file holds one weight for each column, or for each row.
void check_weight_files(const Arguments& arguments, const MatrixShape& shape);

class SuppliedWeights {
 public:
  // Reads the files of these variants.
  explicit SuppliedWeights(const std::vector<const Variant*>& variants);

  // The variant's arguments, with lists under `weights` and `row_weights` where it is supplied any.
  template <typename Scalar>
  [[nodiscard]] Arguments arguments_of(const Variant& variant,
                                       const SvdFactors<Scalar>& reference) const;

 private:
  std::map<std::filesystem::path, std::vector<double>> files_;
};

}  // namespace sketchlab::low_rank
