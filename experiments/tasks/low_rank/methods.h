// The methods of the task, a family in each file. methods.cpp holds their table.
#pragma once

#include "sketchlab/experiments/tasks/low_rank/solver.h"

namespace sketchlab::low_rank {

Method svd_method();
Method pivoted_qr_method();
Method range_finder_method();
Method rsvd_method();
Method interpolative_method();
Method id_svd_method();

inline bool always(const Arguments& /*arguments*/) { return true; }

// The largest rank of a method that returns k terms.
inline Index target_rank(const Arguments& arguments, const MatrixShape& /*shape*/) {
  return arguments.count("k");
}

template <typename Scalar>
Approximation<Scalar> from_svd(SvdFactors<Scalar> svd,
                               std::shared_ptr<const Sketch<Scalar>> sketch = nullptr) {
  return {.left = std::move(svd.left),
          .weights = std::move(svd.values),
          .right = std::move(svd.right),
          .left_is_orthonormal = true,
          .right_is_orthonormal = true,
          .sketch = std::move(sketch)};
}

}  // namespace sketchlab::low_rank
