// left.npy and right.npy. For a column ID, column_indices.npy lets its guarantees apply too.
#include "sketchlab/experiments/tasks/answer.h"
#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"
#include "sketchlab/experiments/tasks/low_rank/solver.h"
#include "sketchlab/generators/input_error.h"

namespace sketchlab::low_rank {
namespace {

// The theorems are about A(:, J) Z with Z(:, J) = I, so the answer must be that.
template <typename Scalar>
Skeleton<Scalar> checked_skeleton(const Operator<Scalar>& a, const Answer& answer,
                                  const Approximation<Scalar>& result) {
  const arma::vec places = answer.vector("column_indices");
  const Index count = places.n_elem;
  const bool fits = arma::all(places == arma::floor(places)) && places.min() >= 0 &&
                    places.max() < static_cast<double>(a.cols()) &&
                    arma::size(result.left) == arma::size(a.rows(), count) &&
                    arma::size(result.right) == arma::size(a.cols(), count);
  if (fits) {
    const Indices indices = arma::conv_to<Indices>::from(places);
    const Matrix<Scalar> columns = a.select_columns(indices);
    const double rounding = rounding_level(a.rows(), a.cols());
    if (arma::approx_equal(result.left, columns, "absdiff", rounding * arma::abs(columns).max()) &&
        arma::approx_equal(Matrix<Scalar>(result.right.rows(indices)),
                           arma::eye<Matrix<Scalar>>(count, count), "absdiff", rounding)) {
      return {indices, result.right.t()};
    }
  }
  throw InputError(
      "with column_indices.npy as J, left must be A(:, J) and right(:, J) the identity");
}

}  // namespace

std::any answer_solver(const Method& judged, const Answer& answer) {
  Solver solver = std::any_cast<Solver>(judged.solver);
  const auto read = [&answer]<typename Scalar>(const Operator<Scalar>& a,
                                               const Arguments& arguments, const RandomStream&) {
    Approximation<Scalar> result{.left = answer.matrix<Scalar>("left"),
                                 .right = answer.right_factor<Scalar>(a.cols())};
    if (arguments.has("side") && arguments.choice("side") == "column" &&
        answer.has("column_indices")) {
      result.column_skeleton = checked_skeleton(a, answer, result);
    }
    return result;
  };
  solver.real = read;
  solver.complex = read;
  return solver;
}

}  // namespace sketchlab::low_rank
