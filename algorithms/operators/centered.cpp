#include "sketchlab/algorithms/operators/transforms.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/algorithms/operators/entry_operator.h"
#include "sketchlab/algorithms/operators/implicit_operator.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"

namespace sketchlab {
namespace {

template <typename Scalar>
using Shared = std::shared_ptr<const Operator<Scalar>>;

// The mean is origin + offset, kept apart: their rounded sum can be off by more than the entries
// differ. With an entry as the origin, a constant column becomes exactly zero.
template <typename Scalar>
struct ColumnMap {
  Scalar origin = 0;
  Scalar offset = 0;
  double scale = 1;
  double spread = 0;  // the deviation over the mean, if it is standardized

  Scalar operator()(Scalar value) const { return (value - origin - offset) * scale; }
};

// For a column that holds these values and then zeros, `rows` entries in all.
template <typename Scalar>
ColumnMap<Scalar> fit_column(const Scalar* values, Index stored, Index rows, bool standardize) {
  const auto count = static_cast<double>(rows);
  ColumnMap<Scalar> map{.origin = stored == rows && rows > 0 ? values[0] : Scalar(0)};
  for (Index i = 0; i < stored; ++i) map.offset += (values[i] - map.origin) / count;
  if (!standardize) return map;
  std::vector<Scalar> deviations(stored + 1);
  std::transform(values, values + stored, deviations.begin(), map);
  deviations.back() = map(0) * std::sqrt(static_cast<double>(rows - stored));
  const double norm = euclidean_norm(deviations.data(), deviations.size());
  map.spread = norm > 0 ? norm / std::sqrt(count - 1) / std::abs(map.origin + map.offset) : 0;
  map.scale = map.spread > kConstantSpread ? std::sqrt(count - 1) / norm : 0;
  return map;
}

template <typename Scalar>
ColumnMap<Scalar> fit_stored(const arma::SpMat<Scalar>& a, Index j, bool standardize) {
  return fit_column(a.values + a.col_ptrs[j], a.col_ptrs[j + 1] - a.col_ptrs[j], a.n_rows,
                    standardize);
}

template <typename Scalar>
std::vector<ColumnMap<Scalar>> fit_columns(const Operator<Scalar>& a, bool standardize) {
  constexpr Index kBlock = 64;
  std::vector<ColumnMap<Scalar>> maps;
  for (Index begin = 0; begin < a.cols(); begin += kBlock) {
    const auto block = a.select_columns(index_range(begin, std::min(a.cols(), begin + kBlock)));
    for (Index j = 0; j < block.n_cols; ++j) {
      maps.push_back(fit_column(block.colptr(j), a.rows(), a.rows(), standardize));
    }
  }
  return maps;
}

template <typename Scalar>
Matrix<Scalar> map_columns(Matrix<Scalar> block, const Indices& columns,
                           const std::vector<ColumnMap<Scalar>>& maps) {
  for (Index j = 0; j < block.n_cols; ++j) {
    std::transform(block.begin_col(j), block.end_col(j), block.begin_col(j), maps[columns[j]]);
  }
  return block;
}

template <typename Scalar>
Matrix<Scalar> without_mean(Matrix<Scalar> y) {
  y.each_row() -= arma::mean(y, 0);
  return y;
}

// P A D, with P the projection that removes a vector's mean.
template <typename Scalar>
Shared<Scalar> center_in_products(const Shared<Scalar>& a, const Matrix<Scalar>& scales) {
  const auto scaled = [shared = std::make_shared<const Matrix<Scalar>>(scales)](Matrix<Scalar> x) {
    x.each_col() %= *shared;
    return x;
  };
  return std::make_shared<ImplicitOperator<Scalar>>(
      a->rows(), a->cols(),
      [=](const Matrix<Scalar>& x) { return without_mean(a->multiply(scaled(x))); },
      [=](const Matrix<Scalar>& x) { return scaled(a->multiply_adjoint(without_mean(x))); });
}

// A sparse matrix less its column means. Its rows, columns and column norms take no product.
template <typename Scalar>
class CenteredSparse final : public Operator<Scalar> {
 public:
  explicit CenteredSparse(arma::SpMat<Scalar> a)
      : Operator<Scalar>(a.n_rows, a.n_cols),
        a_(std::move(a)),
        means_(a_.multiply_adjoint(arma::ones<Matrix<Scalar>>(a_.rows(), 1)).t() /
               static_cast<double>(a_.rows())) {}

 private:
  Matrix<Scalar> do_multiply(const Matrix<Scalar>& x) const override {
    return without_mean(a_.multiply(x));
  }

  Matrix<Scalar> do_multiply_adjoint(const Matrix<Scalar>& x) const override {
    return a_.multiply_adjoint(without_mean(x));
  }

  Matrix<Scalar> do_select_columns(const Indices& indices) const override {
    return without_mean(a_.select_columns(indices));
  }

  Matrix<Scalar> do_select_rows(const Indices& indices) const override {
    Matrix<Scalar> rows = a_.select_rows(indices);
    rows.each_row() -= means_;
    return rows;
  }

  // No mean exceeds its deviation, so nothing cancels.
  arma::vec do_column_norms() const override {
    arma::vec norms = a_.column_norms();
    for (Index j = 0; j < norms.n_elem; ++j) {
      const double share = norms[j] > 0 ? std::abs(means_[j]) / norms[j] : 0;
      norms[j] *= std::sqrt(1 - static_cast<double>(a_.rows()) * share * share);
    }
    return norms;
  }

  SparseOperator<Scalar> a_;
  Matrix<Scalar> means_;
};

template <typename Scalar>
Shared<Scalar> center_sparse(const SparseOperator<Scalar>& a, bool standardize) {
  const arma::SpMat<Scalar>& stored = a.matrix();
  std::vector<Index> starts{0};
  std::vector<Index> rows;
  std::vector<Scalar> values;
  for (Index j = 0; j < a.cols(); ++j) {
    const Index first = stored.col_ptrs[j];
    const Index count = stored.col_ptrs[j + 1] - first;
    const auto map = fit_stored(stored, j, standardize);
    if (2 * count > a.rows()) {
      const Matrix<Scalar> column = a.select_columns(index_range(j, j + 1));
      for (Index i = 0; i < a.rows(); ++i) {
        rows.push_back(i);
        values.push_back(map(column[i]));
      }
    } else {
      for (Index e = first; e < first + count; ++e) {
        rows.push_back(stored.row_indices[e]);
        values.push_back(stored.values[e] * map.scale);
      }
    }
    starts.push_back(rows.size());
  }
  arma::SpMat<Scalar> shifted(Indices(rows), Indices(starts), arma::Col<Scalar>(values), a.rows(),
                              a.cols());
  return std::make_shared<CenteredSparse<Scalar>>(std::move(shifted));
}

// The columns come from products, so a constant one is constant only to rounding.
template <typename Scalar>
Matrix<Scalar> implicit_scales(const Operator<Scalar>& a) {
  const auto maps = fit_columns(a, true);
  Matrix<Scalar> scales(a.cols(), 1);
  for (Index j = 0; j < a.cols(); ++j) {
    const bool constant = 64 * kEpsilon * std::abs(maps[j].origin) * maps[j].scale > 1;
    scales[j] = constant ? 0 : maps[j].scale;
  }
  return scales;
}

}  // namespace

template <typename Scalar>
Shared<Scalar> centered(Shared<Scalar> a, const CenteringOptions& options) {
  if (const auto* dense = dynamic_cast<const DenseOperator<Scalar>*>(a.get())) {
    return std::make_shared<DenseOperator<Scalar>>(map_columns(
        dense->matrix(), index_range(0, a->cols()), fit_columns(*a, options.standardize)));
  }
  if (const auto* sparse = dynamic_cast<const SparseOperator<Scalar>*>(a.get())) {
    return center_sparse(*sparse, options.standardize);
  }
  if (const auto* entries = dynamic_cast<const EntryOperator<Scalar>*>(a.get())) {
    return std::make_shared<EntryOperator<Scalar>>(
        a->rows(), a->cols(),
        [original = entries->submatrix(), maps = fit_columns(*a, options.standardize)](
            const Indices& i, const Indices& j) { return map_columns(original(i, j), j, maps); });
  }
  return center_in_products(a, options.standardize
                                   ? implicit_scales(*a)
                                   : Matrix<Scalar>(a->cols(), 1, arma::fill::ones));
}

template <typename Scalar>
arma::vec relative_deviations(const Operator<Scalar>& a) {
  const auto* sparse = dynamic_cast<const SparseOperator<Scalar>*>(&a);
  const auto maps = sparse == nullptr ? fit_columns(a, true) : std::vector<ColumnMap<Scalar>>();
  arma::vec spreads(a.cols());
  for (Index j = 0; j < a.cols(); ++j)
    spreads[j] = sparse == nullptr ? maps[j].spread : fit_stored(sparse->matrix(), j, true).spread;
  return spreads;
}

SKETCHLAB_INSTANTIATE(centered);
SKETCHLAB_INSTANTIATE(relative_deviations);

}  // namespace sketchlab
