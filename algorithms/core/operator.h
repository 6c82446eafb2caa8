// All that an algorithm sees of a matrix A. An operator is immutable, so threads can share it.
//
// To bring your own, override `do_multiply` and `do_multiply_adjoint`. The rest follows from
// those two; override it where the storage allows better.
#pragma once

#include "sketchlab/algorithms/core/sketch.h"
#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

template <typename Scalar>
class Operator {
 public:
  Operator(Index rows, Index cols) : rows_(rows), cols_(cols) {}
  virtual ~Operator() = default;

  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index cols() const { return cols_; }

  [[nodiscard]] Matrix<Scalar> multiply(const Matrix<Scalar>& x) const;                 // A X
  [[nodiscard]] Matrix<Scalar> multiply_adjoint(const Matrix<Scalar>& x) const;         // A^* X
  [[nodiscard]] Matrix<Scalar> multiply_sketch(const Sketch<Scalar>& s) const;          // A S^*
  [[nodiscard]] Matrix<Scalar> multiply_adjoint_sketch(const Sketch<Scalar>& s) const;  // (S A)^*
  [[nodiscard]] Matrix<Scalar> select_columns(const Indices& indices) const;            // A(:, J)
  [[nodiscard]] Matrix<Scalar> select_rows(const Indices& indices) const;               // A(I, :)
  [[nodiscard]] arma::vec column_norms() const { return do_column_norms(); }
  [[nodiscard]] Matrix<Scalar> to_dense() const;

 protected:
  // Sizes and indices have been checked.
  [[nodiscard]] virtual Matrix<Scalar> do_multiply(const Matrix<Scalar>& x) const = 0;
  [[nodiscard]] virtual Matrix<Scalar> do_multiply_adjoint(const Matrix<Scalar>& x) const = 0;
  [[nodiscard]] virtual Matrix<Scalar> do_multiply_sketch(const Sketch<Scalar>& s) const;
  [[nodiscard]] virtual Matrix<Scalar> do_multiply_adjoint_sketch(const Sketch<Scalar>& s) const;
  [[nodiscard]] virtual Matrix<Scalar> do_select_columns(const Indices& indices) const;
  [[nodiscard]] virtual Matrix<Scalar> do_select_rows(const Indices& indices) const;
  [[nodiscard]] virtual arma::vec do_column_norms() const;

 private:
  Index rows_;
  Index cols_;
};

// begin, begin + 1, ..., end - 1
Indices index_range(Index begin, Index end);

// The chosen columns of the size x size identity.
template <typename Scalar>
Matrix<Scalar> identity_columns(Index size, const Indices& indices) {
  Matrix<Scalar> columns(size, indices.n_elem, arma::fill::zeros);
  for (Index j = 0; j < indices.n_elem; ++j) columns(indices[j], j) = 1;
  return columns;
}

extern template class Operator<double>;
extern template class Operator<Complex>;

}  // namespace sketchlab
