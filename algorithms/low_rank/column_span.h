// A growing set of columns C of A, with the projection of A onto their span. Every CX method fills
// one.
#pragma once

#include <optional>

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/algorithms/low_rank/projection.h"

namespace sketchlab {

// A ~ columns * coefficients = basis * coordinates^*. The second form keeps all its digits where
// the columns are nearly dependent.
template <typename Scalar>
struct CxResult : Projection<Scalar> {
  Indices indices;              // each once, in the order of choice
  Matrix<Scalar> columns;       // C = A(:, indices)
  Matrix<Scalar> coefficients;  // X = C^+ A, or C^+ times the best rank k in the span
  // If the last columns were drawn by the residual: how many had been chosen before them.
  std::optional<Index> before_last_round;
};

template <typename Scalar>
class ColumnSpan {
 public:
  explicit ColumnSpan(const Operator<Scalar>& a);
  explicit ColumnSpan(const Operator<Scalar>&&) = delete;

  // Reads those that are new, and makes one pass.
  void add(const Indices& indices);

  // Draws by the squared lengths of the residual's columns. `norms` are those of A.
  void add_by_residual(arma::vec norms, Index count, bool replacement, const RandomStream& stream);

  // Cut to that rank, if one is given.
  [[nodiscard]] CxResult<Scalar> result(std::optional<Index> rank) const;

 private:
  const Operator<Scalar>& a_;
  CxResult<Scalar> span_;
};

extern template class ColumnSpan<double>;
extern template class ColumnSpan<Complex>;

}  // namespace sketchlab
