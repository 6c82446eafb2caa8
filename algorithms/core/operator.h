// All that an algorithm sees of a matrix A. An operator is immutable, so threads can share it.
//
// To bring your own, override `do_multiply` and `do_multiply_adjoint`. The rest follows from
// those two; override it where the storage allows better.
#pragma once

#include <functional>

#include "sketchlab/algorithms/core/internal/indices.h"
#include "sketchlab/algorithms/core/sketch.h"
#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

template <typename Scalar>
struct TwoSketches {
  Matrix<Scalar> range;    // A S^*
  Matrix<Scalar> corange;  // (T A)^*
};

template <typename Scalar>
struct RoundTrip {
  arma::Col<Scalar> there;  // A x + shift
  arma::Col<Scalar> back;   // A^* times that
};

template <typename Scalar>
class Operator {
 public:
  using EntryVisitor = std::function<void(Index row, Index col, Scalar value)>;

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
  [[nodiscard]] arma::vec row_norms() const { return do_row_norms(); }
  [[nodiscard]] Matrix<Scalar> to_dense() const;

  // A^* x for an x that is nearly orthogonal to the columns, where a plain sum loses a factor of
  // sqrt(rows) in accuracy. Stored matrices use compensated sums.
  [[nodiscard]] arma::Col<Scalar> multiply_adjoint_carefully(const arma::Col<Scalar>& x) const;

  // A^* A X, or A A^* X for the Gram matrix of the rows. A sparse matrix is read once for it.
  [[nodiscard]] Matrix<Scalar> multiply_gram(const Matrix<Scalar>& x, bool of_rows = false) const;

  // A dense matrix uses each block of rows for both products while it is in the cache.
  [[nodiscard]] RoundTrip<Scalar> round_trip(const arma::Col<Scalar>& x,
                                             arma::Col<Scalar> shift) const;

  // A(rows[e], cols[e]) for each e. It is cheapest where entries of one column stand together.
  [[nodiscard]] arma::Col<Scalar> select_entries(const Indices& rows, const Indices& cols) const;
  [[nodiscard]] arma::Col<Scalar> diagonal() const;

  // Column by column, from the top down, on the calling thread.
  void for_each_nonzero(const EntryVisitor& visit) const { do_for_each_nonzero(visit); }

  // Neither product depends on the other, so one reading of A can serve both.
  [[nodiscard]] TwoSketches<Scalar> sketch_both_sides(const Sketch<Scalar>& s,
                                                      const Sketch<Scalar>& t) const;

 protected:
  // Sizes and indices have been checked.
  [[nodiscard]] virtual Matrix<Scalar> do_multiply(const Matrix<Scalar>& x) const = 0;
  [[nodiscard]] virtual Matrix<Scalar> do_multiply_adjoint(const Matrix<Scalar>& x) const = 0;
  [[nodiscard]] virtual arma::Col<Scalar> do_multiply_adjoint_carefully(
      const arma::Col<Scalar>& x) const {
    return do_multiply_adjoint(x);
  }
  [[nodiscard]] virtual Matrix<Scalar> do_multiply_gram(const Matrix<Scalar>& x,
                                                        bool of_rows) const {
    return of_rows ? do_multiply(do_multiply_adjoint(x)) : do_multiply_adjoint(do_multiply(x));
  }
  [[nodiscard]] virtual RoundTrip<Scalar> do_round_trip(const arma::Col<Scalar>& x,
                                                        arma::Col<Scalar> shift) const;
  [[nodiscard]] virtual Matrix<Scalar> do_multiply_sketch(const Sketch<Scalar>& s) const;
  [[nodiscard]] virtual Matrix<Scalar> do_multiply_adjoint_sketch(const Sketch<Scalar>& s) const;
  [[nodiscard]] virtual Matrix<Scalar> do_select_columns(const Indices& indices) const;
  [[nodiscard]] virtual Matrix<Scalar> do_select_rows(const Indices& indices) const;
  [[nodiscard]] virtual arma::vec do_column_norms() const;
  [[nodiscard]] virtual arma::vec do_row_norms() const;
  [[nodiscard]] virtual arma::Col<Scalar> do_select_entries(const Indices& rows,
                                                            const Indices& cols) const;
  virtual void do_for_each_nonzero(const EntryVisitor& visit) const;
  [[nodiscard]] virtual TwoSketches<Scalar> do_sketch_both_sides(const Sketch<Scalar>& s,
                                                                 const Sketch<Scalar>& t) const;

 private:
  Index rows_;
  Index cols_;
};

extern template class Operator<double>;
extern template class Operator<Complex>;
extern template class Operator<float>;

}  // namespace sketchlab
