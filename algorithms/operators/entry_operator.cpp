#include "sketchlab/algorithms/operators/entry_operator.h"

#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/algorithms/core/product.h"

namespace sketchlab {
namespace {

constexpr Index kTileRows = 128;
constexpr Index kTileDepth = 256;

// Each strip of the result sums, in order, partial(its rows, a range of x's rows, that part of x).
template <typename Scalar, typename Partial>
Matrix<Scalar> product_by_tiles(Index rows, const Matrix<Scalar>& x, const Partial& partial) {
  Matrix<Scalar> y(rows, x.n_cols, arma::fill::zeros);
  parallel_pieces(rows, kTileRows, [&](Index begin, Index end) {
    const Indices strip = index_range(begin, end);
    for (Index first = 0; first < x.n_rows; first += kTileDepth) {
      const Index last = std::min(x.n_rows, first + kTileDepth);
      y.rows(begin, end - 1) += partial(strip, index_range(first, last), x.rows(first, last - 1));
    }
  });
  return y;
}

}  // namespace

template <typename Scalar>
Matrix<Scalar> EntryOperator<Scalar>::do_multiply(const Matrix<Scalar>& x) const {
  return product_by_tiles(
      this->rows(), x, [&](const Indices& rows, const Indices& cols, const Matrix<Scalar>& part) {
        return product(submatrix_(rows, cols), part);
      });
}

template <typename Scalar>
Matrix<Scalar> EntryOperator<Scalar>::do_multiply_adjoint(const Matrix<Scalar>& x) const {
  return product_by_tiles(
      this->cols(), x, [&](const Indices& cols, const Indices& rows, const Matrix<Scalar>& part) {
        return adjoint_product(submatrix_(rows, cols), part);
      });
}

template <typename Scalar>
Matrix<Scalar> EntryOperator<Scalar>::do_select_columns(const Indices& indices) const {
  const Indices all = index_range(0, this->rows());
  Matrix<Scalar> columns(this->rows(), indices.n_elem, arma::fill::none);
  parallel_pieces(indices.n_elem, 16, [&](Index begin, Index end) {
    columns.cols(begin, end - 1) = submatrix_(all, indices.rows(begin, end - 1));
  });
  return columns;
}

template <typename Scalar>
Matrix<Scalar> EntryOperator<Scalar>::do_select_rows(const Indices& indices) const {
  return submatrix_(indices, index_range(0, this->cols()));
}

template class EntryOperator<double>;
template class EntryOperator<Complex>;

}  // namespace sketchlab
