#pragma once

#include <functional>

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

// A matrix whose entries are computed or unpacked on demand, a tile at a time.
template <typename Scalar>
class EntryOperator : public Operator<Scalar> {
 public:
  // Returns A(rows, cols). It may be called from several threads at once.
  using Submatrix = std::function<Matrix<Scalar>(const Indices& rows, const Indices& cols)>;

  EntryOperator(Index rows, Index cols, Submatrix submatrix)
      : Operator<Scalar>(rows, cols), submatrix_(std::move(submatrix)) {}

  [[nodiscard]] const Submatrix& submatrix() const { return submatrix_; }

 private:
  Matrix<Scalar> do_multiply(const Matrix<Scalar>& x) const override;
  Matrix<Scalar> do_multiply_adjoint(const Matrix<Scalar>& x) const override;
  Matrix<Scalar> do_select_columns(const Indices& indices) const override;
  Matrix<Scalar> do_select_rows(const Indices& indices) const override;
  arma::Col<Scalar> do_select_entries(const Indices& rows, const Indices& cols) const override;
  TwoSketches<Scalar> do_sketch_both_sides(const Sketch<Scalar>& s,
                                           const Sketch<Scalar>& t) const override;

  Submatrix submatrix_;
};

extern template class EntryOperator<double>;
extern template class EntryOperator<Complex>;
extern template class EntryOperator<float>;

}  // namespace sketchlab
