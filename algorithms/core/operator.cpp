#include "sketchlab/algorithms/core/operator.h"

#include <numeric>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {
namespace {

// Selections go in blocks, so that their temporaries stay small beside the matrix.
constexpr Index kSelectionBlock = 64;

void require_rows(Index given, Index needed) {
  if (given != needed) {
    throw InvalidArgument("the operator needs a block of {} rows, got {}", needed, given);
  }
}

void require_below(const Indices& indices, Index size, const char* what) {
  if (!indices.is_empty() && indices.max() >= size) {
    throw InvalidArgument("{} index {} is out of range: there are {}", what, indices.max(), size);
  }
}

// Calls use(first, block) on consecutive blocks select(indices) of `count` columns in all.
template <typename Select, typename Use>
void for_selected_blocks(Index count, const Select& select, const Use& use) {
  for (Index first = 0; first < count; first += kSelectionBlock) {
    use(first, select(index_range(first, std::min(count, first + kSelectionBlock))));
  }
}

template <typename Select>
arma::vec norms_by_blocks(Index count, const Select& select) {
  arma::vec norms(count);
  parallel_pieces(count, kSelectionBlock, [&](Index first, Index end) {
    const auto block = select(index_range(first, end));
    for (Index j = 0; j < block.n_cols; ++j) {
      norms[first + j] = euclidean_norm(block.colptr(j), block.n_rows);
    }
  });
  return norms;
}

}  // namespace

std::vector<Index> run_starts(const Indices& indices) {
  std::vector<Index> starts;
  for (Index e = 0; e < indices.n_elem; ++e) {
    if (e == 0 || indices[e] != indices[e - 1]) starts.push_back(e);
  }
  starts.push_back(indices.n_elem);
  return starts;
}

Indices index_range(Index begin, Index end) {
  Indices indices(end - begin, arma::fill::none);
  std::iota(indices.begin(), indices.end(), begin);
  return indices;
}

Indices largest_entries(const arma::vec& values, Index count) {
  count = std::min(count, values.n_elem);
  Indices order = index_range(0, values.n_elem);
  std::partial_sort(order.begin(), order.begin() + count, order.end(), [&](Index i, Index j) {
    return values[i] != values[j] ? values[i] > values[j] : i < j;
  });
  return order.head(count);
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::multiply(const Matrix<Scalar>& x) const {
  require_rows(x.n_rows, cols_);
  return x.n_cols == 0 ? Matrix<Scalar>(rows_, 0) : do_multiply(x);
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::multiply_adjoint(const Matrix<Scalar>& x) const {
  require_rows(x.n_rows, rows_);
  return x.n_cols == 0 ? Matrix<Scalar>(cols_, 0) : do_multiply_adjoint(x);
}

template <typename Scalar>
arma::Col<Scalar> Operator<Scalar>::multiply_adjoint_carefully(const arma::Col<Scalar>& x) const {
  require_rows(x.n_rows, rows_);
  return do_multiply_adjoint_carefully(x);
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::multiply_gram(const Matrix<Scalar>& x, bool of_rows) const {
  require_rows(x.n_rows, of_rows ? rows_ : cols_);
  return x.n_cols == 0 ? x : do_multiply_gram(x, of_rows);
}

template <typename Scalar>
RoundTrip<Scalar> Operator<Scalar>::round_trip(const arma::Col<Scalar>& x,
                                               arma::Col<Scalar> shift) const {
  require_rows(x.n_rows, cols_);
  require_rows(shift.n_rows, rows_);
  return do_round_trip(x, std::move(shift));
}

template <typename Scalar>
RoundTrip<Scalar> Operator<Scalar>::do_round_trip(const arma::Col<Scalar>& x,
                                                  arma::Col<Scalar> shift) const {
  shift += do_multiply(x);
  arma::Col<Scalar> back = do_multiply_adjoint(shift);
  return {std::move(shift), std::move(back)};
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::multiply_sketch(const Sketch<Scalar>& s) const {
  require_rows(s.dimension(), cols_);
  if (s.selection() == nullptr) return do_multiply_sketch(s);
  return select_columns(*s.selection()) * s.selection_scale();
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::multiply_adjoint_sketch(const Sketch<Scalar>& s) const {
  require_rows(s.dimension(), rows_);
  if (s.selection() == nullptr) return do_multiply_adjoint_sketch(s);
  return select_rows(*s.selection()).t() * s.selection_scale();
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::select_columns(const Indices& indices) const {
  require_below(indices, cols_, "column");
  return do_select_columns(indices);
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::select_rows(const Indices& indices) const {
  require_below(indices, rows_, "row");
  return do_select_rows(indices);
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::to_dense() const {
  return do_select_columns(index_range(0, cols_));
}

template <typename Scalar>
arma::Col<Scalar> Operator<Scalar>::select_entries(const Indices& rows, const Indices& cols) const {
  if (rows.n_elem != cols.n_elem) {
    throw InvalidArgument("got {} row indices for {} column indices", rows.n_elem, cols.n_elem);
  }
  require_below(rows, rows_, "row");
  require_below(cols, cols_, "column");
  return do_select_entries(rows, cols);
}

template <typename Scalar>
arma::Col<Scalar> Operator<Scalar>::diagonal() const {
  const Indices places = index_range(0, std::min(rows_, cols_));
  return do_select_entries(places, places);
}

template <typename Scalar>
TwoSketches<Scalar> Operator<Scalar>::sketch_both_sides(const Sketch<Scalar>& s,
                                                        const Sketch<Scalar>& t) const {
  require_rows(s.dimension(), cols_);
  require_rows(t.dimension(), rows_);
  if (s.selection() == nullptr && t.selection() == nullptr) return do_sketch_both_sides(s, t);
  return {multiply_sketch(s), multiply_adjoint_sketch(t)};
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::do_multiply_sketch(const Sketch<Scalar>& s) const {
  return multiply(s.test_matrix());
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::do_multiply_adjoint_sketch(const Sketch<Scalar>& s) const {
  return multiply_adjoint(s.test_matrix());
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::do_select_columns(const Indices& indices) const {
  Matrix<Scalar> columns(rows_, indices.n_elem, arma::fill::none);
  for (Index begin = 0; begin < indices.n_elem; begin += kSelectionBlock) {
    const Index last = std::min(indices.n_elem, begin + kSelectionBlock) - 1;
    columns.cols(begin, last) =
        multiply(identity_columns<Scalar>(cols_, indices.rows(begin, last)));
  }
  return columns;
}

template <typename Scalar>
Matrix<Scalar> Operator<Scalar>::do_select_rows(const Indices& indices) const {
  return multiply_adjoint(identity_columns<Scalar>(rows_, indices)).t();
}

template <typename Scalar>
arma::vec Operator<Scalar>::do_column_norms() const {
  return norms_by_blocks(cols_, [&](const Indices& part) { return do_select_columns(part); });
}

template <typename Scalar>
arma::vec Operator<Scalar>::do_row_norms() const {
  return norms_by_blocks(
      rows_, [&](const Indices& part) -> Matrix<Scalar> { return do_select_rows(part).st(); });
}

template <typename Scalar>
arma::Col<Scalar> Operator<Scalar>::do_select_entries(const Indices& rows,
                                                      const Indices& cols) const {
  const Indices starts(run_starts(cols));
  arma::Col<Scalar> values(rows.n_elem);
  for_selected_blocks(
      starts.n_elem - 1, [&](const Indices& runs) { return do_select_columns(cols(starts(runs))); },
      [&](Index first, const Matrix<Scalar>& block) {
        for (Index j = 0; j < block.n_cols; ++j) {
          for (Index e = starts[first + j]; e < starts[first + j + 1]; ++e) {
            values[e] = block.at(rows[e], j);
          }
        }
      });
  return values;
}

template <typename Scalar>
void Operator<Scalar>::do_for_each_nonzero(const EntryVisitor& visit) const {
  for_selected_blocks(
      cols_, [&](const Indices& part) { return do_select_columns(part); },
      [&](Index first, const Matrix<Scalar>& block) {
        for (Index j = 0; j < block.n_cols; ++j) {
          for (Index i = 0; i < rows_; ++i) {
            if (block.at(i, j) != Scalar(0)) visit(i, first + j, block.at(i, j));
          }
        }
      });
}

template <typename Scalar>
TwoSketches<Scalar> Operator<Scalar>::do_sketch_both_sides(const Sketch<Scalar>& s,
                                                           const Sketch<Scalar>& t) const {
  return {do_multiply_sketch(s), do_multiply_adjoint_sketch(t)};
}

SKETCHLAB_INSTANTIATE_CLASS_WITH_FLOAT(Operator);

}  // namespace sketchlab
