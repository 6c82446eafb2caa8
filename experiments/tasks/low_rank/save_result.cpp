#include "sketchlab/experiments/tasks/low_rank/save_result.h"

#include "sketchlab/algorithms/operators/sparse_operator.h"
#include "sketchlab/experiments/tasks/low_rank/scoring.h"
#include "sketchlab/generators/files/formats.h"

namespace sketchlab::low_rank {

template <typename Scalar>
void save_result(const Approximation<Scalar>& result, const std::filesystem::path& folder) {
  const auto save = [&]<typename Entry>(const std::string& name, const Matrix<Entry>& part) {
    write_npy(folder / (name + ".npy"), DenseOperator<Entry>(part));
  };
  const auto save_indices = [&](const std::string& name, const Indices& indices) {
    write_npy_indices(folder / (name + ".npy"), indices);
  };
  save("left", result.left);
  save("right", Matrix<Scalar>(weighted_right(result).t()));
  if (!result.weights.empty()) {
    save("values", result.weights);
    save("right_vectors", result.right);
  }
  if (const auto& rows = result.row_skeleton) {
    save_indices("row_indices", rows->indices);
    save("row_coefficients", Matrix<Scalar>(rows->coefficients.t()));
  }
  if (const auto& columns = result.column_skeleton) {
    save_indices("column_indices", columns->indices);
    save("column_coefficients", columns->coefficients);
  }
  if (!result.pivots.empty()) save_indices("column_indices", result.pivots);
  if (!result.pivot_scales.empty()) save("column_scales", result.pivot_scales);
  for (const auto& part : result.parts) save(part.first, part.second);
  for (const auto& set : result.index_sets) save_indices(set.first, set.second);
  if (result.sparsified) {
    write_matrix_market(folder / "sparsified.mtx", SparseOperator<Scalar>(*result.sparsified));
  }
}

template void save_result(const Approximation<double>&, const std::filesystem::path&);
template void save_result(const Approximation<Complex>&, const std::filesystem::path&);

}  // namespace sketchlab::low_rank
