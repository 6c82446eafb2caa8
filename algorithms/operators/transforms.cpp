#include "sketchlab/algorithms/operators/transforms.h"

#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/algorithms/operators/entry_operator.h"
#include "sketchlab/algorithms/operators/implicit_operator.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"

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
