#pragma once

#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/algorithms/operators/entry_operator.h"
#include "sketchlab/algorithms/operators/implicit_operator.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"

namespace sketchlab {

// Dense, sparse, entry by entry, and by products.
template <typename Scalar>
std::vector<std::shared_ptr<const Operator<Scalar>>> in_every_form(const Matrix<Scalar>& a) {
  using Dense = Matrix<Scalar>;
  return {std::make_shared<DenseOperator<Scalar>>(a),
          std::make_shared<SparseOperator<Scalar>>(arma::SpMat<Scalar>(a)),
          std::make_shared<EntryOperator<Scalar>>(
              a.n_rows, a.n_cols,
              [a](const Indices& rows, const Indices& cols) -> Dense { return a(rows, cols); }),
          std::make_shared<ImplicitOperator<Scalar>>(
              a.n_rows, a.n_cols, [a](const Dense& x) -> Dense { return a * x; },
              [a](const Dense& x) -> Dense { return a.t() * x; })};
}

}  // namespace sketchlab
