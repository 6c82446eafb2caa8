#include "sketchlab/algorithms/sketching/sketches.h"

#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/simd/simd.h"

namespace sketchlab {
namespace {

// Builds a matrix column by column, from entries in increasing order of row.
class ColumnBuilder {
 public:
  void add(Index row, double value) {
    rows_.push_back(row);
    values_.push_back(value);
  }
  void end_column() { starts_.push_back(rows_.size()); }

  [[nodiscard]] arma::sp_mat matrix(Index rows) const {
    return {Indices(rows_), Indices(starts_), arma::vec(values_), rows, starts_.size() - 1};
  }

 private:
  std::vector<Index> rows_;
  std::vector<double> values_;
  std::vector<Index> starts_{0};
};

double random_sign(RandomSequence& random) { return random.word() % 2 == 0 ? 1 : -1; }

}  // namespace

template <typename Scalar>
SparseSketch<Scalar>::SparseSketch(arma::sp_mat omega)
    : StructuredSketch<Scalar>(omega.n_cols, omega.n_rows), omega_(std::move(omega)) {
  omega_.sync();
  values_ = converted<RealOf<Scalar>>(arma::mat(omega_.values, omega_.n_nonzero, 1));
}

template <typename Scalar>
SparseSketch<Scalar>::SparseSketch(const Indices& kept, Index dimension)
    : SparseSketch(selection_matrix(
          kept, dimension,
          std::sqrt(static_cast<double>(dimension) / static_cast<double>(kept.n_elem)))) {
  kept_ = kept;
}

template <typename Scalar>
Matrix<Scalar> SparseSketch<Scalar>::test_matrix() const {
  return converted<Scalar>(arma::mat(omega_));
}

template <typename Scalar>
Matrix<Scalar> SparseSketch<Scalar>::sketch_rows(Matrix<Scalar> block) const {
  using Real = RealOf<Scalar>;
  // The entries are real, so a complex block is a real one of twice the height.
  Matrix<Scalar> result(block.n_rows, omega_.n_cols, arma::fill::none);
  simd::sparse_product_by_rows(
      simd::SparseProduct<Real>{.starts = omega_.col_ptrs,
                                .columns = omega_.row_indices,
                                .values = values_.memptr(),
                                .x = reinterpret_cast<const Real*>(block.memptr()),
                                .y = reinterpret_cast<Real*>(result.memptr()),
                                .rows = omega_.n_cols,
                                .depth = omega_.n_rows,
                                .width = block.n_rows * (kIsComplex<Scalar> ? 2 : 1)});
  return result;
}

arma::sp_mat bernoulli_sign_matrix(Index rows, Index cols, double density, double magnitude,
                                   const RandomStream& stream) {
  ColumnBuilder builder;
  for (Index j = 0; j < cols; ++j) {
    RandomSequence random(stream.child(j));
    // The gaps between entries are geometric, so only the entries cost time.
    for (Index row = 0;; ++row) {
      const double gap = std::floor(std::log(random.uniform()) / std::log1p(-density));
      if (gap >= static_cast<double>(rows - row)) break;
      row += static_cast<Index>(gap);
      builder.add(row, random_sign(random) * magnitude);
    }
    builder.end_column();
  }
  return builder.matrix(rows);
}

arma::sp_mat selection_matrix(const Indices& kept, Index rows, double weight) {
  ColumnBuilder builder;
  for (const Index row : kept) {
    builder.add(row, weight);
    builder.end_column();
  }
  return builder.matrix(rows);
}

SKETCHLAB_INSTANTIATE_CLASS_WITH_FLOAT(SparseSketch);

}  // namespace sketchlab
