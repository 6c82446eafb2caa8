#include "sketchlab/algorithms/operators/entry_operator.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/threads/loops.h"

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
  Matrix<Scalar> columns = unfilled_matrix<Scalar>(this->rows(), indices.n_elem);
  parallel_pieces(indices.n_elem, 16, [&](Index begin, Index end) {
    parallel_pieces(this->rows(), 4096, [&](Index top, Index bottom) {
      columns.submat(top, begin, bottom - 1, end - 1) =
          submatrix_(index_range(top, bottom), indices.rows(begin, end - 1));
    });
  });
  return columns;
}

template <typename Scalar>
Matrix<Scalar> EntryOperator<Scalar>::do_select_rows(const Indices& indices) const {
  return submatrix_(indices, index_range(0, this->cols()));
}

template <typename Scalar>
arma::Col<Scalar> EntryOperator<Scalar>::do_select_entries(const Indices& rows,
                                                           const Indices& cols) const {
  const std::vector<Index> starts = run_starts(cols);
  arma::Col<Scalar> values(rows.n_elem);
  parallel_pieces(starts.size() - 1, 64, [&](Index begin, Index end) {
    for (Index run = begin; run < end; ++run) {
      const arma::span entries(starts[run], starts[run + 1] - 1);
      values(entries) = submatrix_(rows(entries), Indices{cols[starts[run]]});
    }
  });
  return values;
}

// Each tile is computed once, and goes into both products.
template <typename Scalar>
TwoSketches<Scalar> EntryOperator<Scalar>::do_sketch_both_sides(const Sketch<Scalar>& s,
                                                                const Sketch<Scalar>& t) const {
  const Index rows = this->rows();
  const Matrix<Scalar> omega = s.test_matrix();
  const Matrix<Scalar> psi = t.test_matrix();
  TwoSketches<Scalar> both{Matrix<Scalar>(rows, s.samples(), arma::fill::zeros),
                           Matrix<Scalar>(this->cols(), t.samples(), arma::fill::zeros)};
  std::vector<Matrix<Scalar>> parts((rows + kTileRows - 1) / kTileRows);
  for (Index first = 0; first < this->cols(); first += kTileDepth) {
    const Index last = std::min(this->cols(), first + kTileDepth) - 1;
    const Matrix<Scalar> omega_part = omega.rows(first, last);
    parallel_pieces(rows, kTileRows, [&](Index begin, Index end) {
      const Matrix<Scalar> tile = submatrix_(index_range(begin, end), index_range(first, last + 1));
      both.range.rows(begin, end - 1) += product(tile, omega_part);
      parts[begin / kTileRows] = adjoint_product<Scalar>(tile, psi.rows(begin, end - 1));
    });
    for (const Matrix<Scalar>& part : parts) both.corange.rows(first, last) += part;
  }
  return both;
}

SKETCHLAB_INSTANTIATE_CLASS_WITH_FLOAT(EntryOperator);

}  // namespace sketchlab
