#include "sketchlab/algorithms/operators/transforms.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/algorithms/operators/entry_operator.h"
#include "sketchlab/algorithms/operators/implicit_operator.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {

template <typename Scalar>
std::shared_ptr<const Operator<Scalar>> transposed(std::shared_ptr<const Operator<Scalar>> a) {
  using Block = Matrix<Scalar>;
  if (const auto* dense = dynamic_cast<const DenseOperator<Scalar>*>(a.get())) {
    return std::make_shared<DenseOperator<Scalar>>(dense->matrix().st());
  }
  if (const auto* sparse = dynamic_cast<const SparseOperator<Scalar>*>(a.get())) {
    return std::make_shared<SparseOperator<Scalar>>(sparse->matrix().st());
  }
  if (const auto* entries = dynamic_cast<const EntryOperator<Scalar>*>(a.get())) {
    return std::make_shared<EntryOperator<Scalar>>(
        a->cols(), a->rows(),
        [original = entries->submatrix()](const Indices& i, const Indices& j) -> Block {
          return original(j, i).st();
        });
  }
  return std::make_shared<ImplicitOperator<Scalar>>(
      a->cols(), a->rows(),
      [a](const Block& x) -> Block { return arma::conj(a->multiply_adjoint(arma::conj(x))); },
      [a](const Block& x) -> Block { return arma::conj(a->multiply(arma::conj(x))); });
}

template <typename Scalar>
std::shared_ptr<const Operator<Scalar>> scaled(std::shared_ptr<const Operator<Scalar>> a,
                                               double factor) {
  using Block = Matrix<Scalar>;
  if (const auto* dense = dynamic_cast<const DenseOperator<Scalar>*>(a.get())) {
    return std::make_shared<DenseOperator<Scalar>>(dense->matrix() * factor);
  }
  if (const auto* sparse = dynamic_cast<const SparseOperator<Scalar>*>(a.get())) {
    return std::make_shared<SparseOperator<Scalar>>(sparse->matrix() * Scalar(factor));
  }
  if (const auto* entries = dynamic_cast<const EntryOperator<Scalar>*>(a.get())) {
    return std::make_shared<EntryOperator<Scalar>>(
        a->rows(), a->cols(),
        [original = entries->submatrix(), factor](const Indices& i, const Indices& j) -> Block {
          return original(i, j) * factor;
        });
  }
  return std::make_shared<ImplicitOperator<Scalar>>(
      a->rows(), a->cols(), [=](const Block& x) -> Block { return a->multiply(x) * factor; },
      [=](const Block& x) -> Block { return a->multiply_adjoint(x) * factor; });
}

std::shared_ptr<const Operator<float>> rounded_to_float(
    const std::shared_ptr<const Operator<double>>& a, bool as_dense) {
  if (const auto* sparse = dynamic_cast<const SparseOperator<double>*>(a.get()))
    return std::make_shared<SparseOperator<float>>(
        arma::conv_to<arma::sp_fmat>::from(sparse->matrix()));
  if (const auto* entries = dynamic_cast<const EntryOperator<double>*>(a.get())) {
    return std::make_shared<EntryOperator<float>>(
        a->rows(), a->cols(),
        [original = entries->submatrix()](const Indices& i, const Indices& j) {
          return converted<float>(original(i, j));
        });
  }
  if (!as_dense) {
    return std::make_shared<ImplicitOperator<float>>(
        a->rows(), a->cols(),
        [a](const arma::fmat& x) { return converted<float>(a->multiply(widened(x))); },
        [a](const arma::fmat& x) { return converted<float>(a->multiply_adjoint(widened(x))); });
  }
  arma::fmat entries = unfilled_matrix<float>(a->rows(), a->cols());
  parallel_pieces(a->cols(), 16, [&](Index begin, Index end) {
    entries.cols(begin, end - 1) = converted<float>(a->select_columns(index_range(begin, end)));
  });
  return std::make_shared<DenseOperator<float>>(std::move(entries));
}

std::shared_ptr<const Operator<double>> with_unit_columns(
    const std::shared_ptr<const Operator<double>>& a) {
  const arma::vec lengths = arma::vec(a->column_norms()).replace(0, 1);
  if (const auto* dense = dynamic_cast<const DenseOperator<double>*>(a.get()))
    return std::make_shared<DenseOperator<double>>(dense->matrix().each_row() / lengths.t());
  if (const auto* sparse = dynamic_cast<const SparseOperator<double>*>(a.get())) {
    arma::sp_mat entries = sparse->matrix();
    for (Index j = 0; j < entries.n_cols; ++j) {
      for (Index e = entries.col_ptrs[j]; e < entries.col_ptrs[j + 1]; ++e)
        arma::access::rw(entries.values[e]) /= lengths[j];
    }
    return std::make_shared<SparseOperator<double>>(std::move(entries));
  }
  return std::make_shared<ImplicitOperator<double>>(
      a->rows(), a->cols(), [=](const arma::mat& x) { return a->multiply(x.each_col() / lengths); },
      [=](const arma::mat& x) -> arma::mat { return a->multiply_adjoint(x).each_col() / lengths; });
}

SKETCHLAB_INSTANTIATE(transposed);
SKETCHLAB_INSTANTIATE(scaled);

}  // namespace sketchlab
