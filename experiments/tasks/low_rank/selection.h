// The extras of a result that is built from columns or rows of A.
#pragma once

#include "sketchlab/algorithms/core/pivoting.h"
#include "sketchlab/experiments/tasks/trial.h"

namespace sketchlab::low_rank {

struct ChosenColumns {
  Indices indices;   // of the columns that span the range
  arma::vec scales;  // if the range came from those columns times these

  void save(const std::filesystem::path& folder) const {
    if (!indices.empty()) save_indices(folder, "column_indices", indices);
    if (!scales.empty()) save_array(folder, "column_scales", scales);
  }
};

struct ChosenRows {
  Indices indices;

  void save(const std::filesystem::path& folder) const {
    save_indices(folder, "row_indices", indices);
  }
};

// Of a Nystrom approximation that is made from no columns.
template <typename Scalar>
struct NystromSketch {
  std::shared_ptr<const Sketch<Scalar>> sketch;
};

// The last column of a Cholesky factor that has all the columns that were asked for.
template <typename Scalar>
struct LastCholeskyStep {
  Matrix<Scalar> column;
};

// Of a Cholesky factor F before its last round of draws.
struct EarlierCholeskyRounds {
  double trace;  // of F F^*
};

// The V that the columns were chosen from, where the result's rows do not span it.
template <typename Scalar>
struct PivotBasis {
  Matrix<Scalar> v;
};

// The factors as the method defines them, by the names of their files.
template <typename Scalar>
struct NamedFactors {
  std::map<std::string, Matrix<Scalar>> factors;

  void save(const std::filesystem::path& folder) const {
    for (const auto& [name, factor] : factors) save_array<Scalar>(folder, name, factor);
  }
};

// Of a result that interpolates A.
template <typename Scalar>
struct Skeletons {
  std::optional<Skeleton<Scalar>> rows;  // I and X^*
  std::optional<Skeleton<Scalar>> columns;

  void save(const std::filesystem::path& folder) const {
    if (rows) save_indices(folder, "row_indices", rows->indices);
    if (rows) save_array<Scalar>(folder, "row_coefficients", rows->coefficients.t());
    if (columns) save_indices(folder, "column_indices", columns->indices);
    if (columns) save_array<Scalar>(folder, "column_coefficients", columns->coefficients);
  }
};

// The columns that span the result's range. Empty if the method has named none.
template <typename Scalar>
Indices chosen_columns(const Extras& extras) {
  if (const auto* chosen = extras.find<ChosenColumns>()) return chosen->indices;
  const auto* skeletons = extras.find<Skeletons<Scalar>>();
  return skeletons != nullptr && skeletons->columns ? skeletons->columns->indices : Indices();
}

}  // namespace sketchlab::low_rank
