// The reference of least squares and of leverage scores: X = U Sigma V^T above its rounding level.
//
// For a large and tall X, Sigma and V come from its short side, and U = X V Sigma^-1 is never
// formed. So X may be sparse or mapped, and a sample of U's rows costs only those rows. That U is
// off by eps cond(X). If this is above rounding level and U fits, it is formed and made
// orthonormal.
#pragma once

#include "sketchlab/experiments/reference/reference.h"

namespace sketchlab {

struct TallSvd {
  std::shared_ptr<const Operator<double>> left;
  arma::vec values;
  arma::mat right;
  std::vector<double> all_values;
  bool stands_for_x = false;  // X is large, and Sigma V^T keeps its lengths since no term is cut
  double basis_error = 0;     // of a U that is not formed

  // The squared lengths of the rows of U diag(factors).
  [[nodiscard]] arma::vec row_squares(const arma::vec& factors) const;
};

TallSvd tall_reference(const TypedMatrix<double>& matrix, const Preparation& preparation);

// The spectrum. Where X loses rank only through the scales of its columns, also `scaled_rank`, its
// rank with columns of length 1.
Facts tall_facts(const TallSvd& svd, const Preparation& preparation);
// What a run says of that; empty if nothing.
std::string scaled_rank_note(const Facts& facts, const MatrixShape& shape);

Effort tall_reference_effort(const MatrixShape& shape);

}  // namespace sketchlab
