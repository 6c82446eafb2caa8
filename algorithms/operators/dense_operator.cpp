#include "sketchlab/algorithms/operators/dense_operator.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/compensated_sum.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/operators/finite_entries.h"
#include "sketchlab/algorithms/simd/simd.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {
namespace {

template <typename Scalar>
Index columns_per_piece(const Matrix<Scalar>& a) {
  return 1 + 65536 / (a.n_rows + 1);
}

// Several sums side by side do not wait for each other.
template <typename Scalar>
Scalar compensated_dot(const Scalar* a, const Scalar* x, Index count) {
  constexpr Index kSums = 4;
  std::array<Scalar, kSums> sums{};
  std::array<Scalar, kSums> lost{};
  Index i = 0;
  for (; i + kSums <= count; i += kSums) {
#pragma GCC unroll 4
    for (Index s = 0; s < kSums; ++s)
      add_compensated(conjugate(a[i + s]) * x[i + s], sums[s], lost[s]);
  }
  CompensatedSum<Scalar> total;
  for (; i < count; ++i) total.add(conjugate(a[i]) * x[i]);
  for (Index s = 0; s < kSums; ++s) {
    total.add(sums[s]);
    total.add(lost[s]);
  }
  return total.value();
}

}  // namespace

template <typename Scalar>
DenseOperator<Scalar>::DenseOperator(Matrix<Scalar> a)
    : Operator<Scalar>(a.n_rows, a.n_cols), a_(std::move(a)) {
  if (a_.is_finite()) return;
  for (Index j = 0; j < a_.n_cols; ++j) {
    for (Index i = 0; i < a_.n_rows; ++i) require_finite_entry(a_.at(i, j), i, j);
  }
}

// Moving a matrix hands on the memory that it borrows, unless that is bound to it strictly.
template <typename Scalar>
DenseOperator<Scalar> DenseOperator<Scalar>::borrowing(const Scalar* entries, Index rows,
                                                       Index cols) {
  return DenseOperator(Matrix<Scalar>(const_cast<Scalar*>(entries), rows, cols, false, false));
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_multiply(const Matrix<Scalar>& x) const {
  return product(a_, x);
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_multiply_adjoint(const Matrix<Scalar>& x) const {
  return adjoint_product(a_, x);
}

template <typename Scalar>
arma::Col<Scalar> DenseOperator<Scalar>::do_multiply_adjoint_carefully(
    const arma::Col<Scalar>& x) const {
  arma::Col<Scalar> y(a_.n_cols);
  parallel_pieces(a_.n_cols, columns_per_piece(a_), [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      y[j] = compensated_dot(a_.colptr(j), x.memptr(), a_.n_rows);
    }
  });
  return y;
}

template <typename Scalar>
RoundTrip<Scalar> DenseOperator<Scalar>::do_round_trip(const arma::Col<Scalar>& x,
                                                       arma::Col<Scalar> shift) const {
  if constexpr (!kIsComplex<Scalar>) {
    if (a_.n_elem > 1 << 16) {
      const Index piece = 2048 * (1 + a_.n_rows / (1 << 17));
      Matrix<Scalar> parts(a_.n_cols, (a_.n_rows + piece - 1) / piece, arma::fill::none);
      parallel_pieces(a_.n_rows, piece, [&](Index begin, Index end) {
        simd::round_trip(simd::RoundTripRows<Scalar>{a_.memptr() + begin, x.memptr(), &shift[begin],
                                                     parts.colptr(begin / piece), end - begin,
                                                     a_.n_cols, a_.n_rows});
      });
      return {std::move(shift), arma::sum(parts, 1)};
    }
  }
  return Operator<Scalar>::do_round_trip(x, std::move(shift));
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_multiply_sketch(const Sketch<Scalar>& s) const {
  return s.apply_right(a_);
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_multiply_adjoint_sketch(const Sketch<Scalar>& s) const {
  return adjoint_of(s.apply_left(a_));
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_select_columns(const Indices& indices) const {
  Matrix<Scalar> columns = unfilled_matrix<Scalar>(a_.n_rows, indices.n_elem);
  parallel_pieces(indices.n_elem, 16 * columns_per_piece(a_), [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j)
      std::copy_n(a_.colptr(indices[j]), a_.n_rows, columns.colptr(j));
  });
  return columns;
}

template <typename Scalar>
Matrix<Scalar> DenseOperator<Scalar>::do_select_rows(const Indices& indices) const {
  return a_.rows(indices);
}

template <typename Scalar>
arma::vec DenseOperator<Scalar>::do_column_norms() const {
  arma::vec norms(a_.n_cols);
  parallel_pieces(a_.n_cols, columns_per_piece(a_), [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) norms[j] = euclidean_norm(a_.colptr(j), a_.n_rows);
  });
  return norms;
}

// Plain sums of squares read A in its order. A row whose squares leave the range is read again.
template <typename Scalar>
arma::vec DenseOperator<Scalar>::do_row_norms() const {
  arma::vec norms(a_.n_rows, arma::fill::zeros);
  parallel_pieces(a_.n_rows, 1024, [&](Index begin, Index end) {
    for (Index j = 0; j < a_.n_cols; ++j) {
      const Scalar* column = a_.colptr(j);
      for (Index i = begin; i < end; ++i) norms[i] += std::real(column[i] * conjugate(column[i]));
    }
    for (Index i = begin; i < end; ++i) {
      norms[i] = is_safe_square<Scalar>(norms[i]) ? std::sqrt(norms[i])
                                                  : frobenius_norm<Scalar>(a_.row(i));
    }
  });
  return norms;
}

template <typename Scalar>
arma::Col<Scalar> DenseOperator<Scalar>::do_select_entries(const Indices& rows,
                                                           const Indices& cols) const {
  return a_.elem(rows + a_.n_rows * cols);
}

SKETCHLAB_INSTANTIATE_CLASS_WITH_FLOAT(DenseOperator);

}  // namespace sketchlab
