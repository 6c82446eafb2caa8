// CUR decomposition: A ~ C U R, for sampled columns C = A(:, J) and sampled rows R = A(I, :).
#pragma once

#include "sketchlab/algorithms/sampling/distribution.h"

namespace sketchlab {

enum class CurCore {
  kOptimal,       // C^+ A R^+, the best in the Frobenius norm; one more pass
  kIntersection,  // A(I, J)^+
  kSampled,       // row t is row j_t of R^+ over c p_{j_t}, so that E[C U R] = A R^+ R
};

struct CurOptions {
  Index rank = 0;         // k, for the distributions that need it; from 1 to min(rows, cols)
  Index samples = 0;      // c
  Index row_samples = 0;  // r
  DistributionOptions columns = {};
  DistributionOptions rows = {};
  CurCore core = CurCore::kOptimal;
};

// A ~ columns * core * rows = left * right^*. The second form keeps all its digits where C or R is
// ill conditioned. An index that was drawn several times appears once.
template <typename Scalar>
struct CurResult {
  Indices column_indices;
  Indices row_indices;
  Matrix<Scalar> columns;
  Matrix<Scalar> core;
  Matrix<Scalar> rows;
  Matrix<Scalar> left;
  Matrix<Scalar> right;
};

template <typename Scalar>
CurResult<Scalar> cur(const Operator<Scalar>& a, const CurOptions& options,
                      const RandomStream& stream);

}  // namespace sketchlab
