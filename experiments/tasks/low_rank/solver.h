// How a method joins the task `low_rank`: it declares itself and returns factors. It never scores.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/experiments/methods/method_tools.h"
#include "sketchlab/experiments/methods/precision.h"
#include "sketchlab/support/extras.h"

namespace sketchlab::low_rank {

// A ~ left * diag(weights) * right^*
template <typename Scalar>
struct Approximation {
  Matrix<Scalar> left;
  arma::vec weights;  // empty for all ones
  Matrix<Scalar> right;
  bool left_is_orthonormal = false;  // as promised; `orthogonality_loss` measures it
  bool right_is_orthonormal = false;
  std::shared_ptr<const Sketch<Scalar>> sketch;  // if the range came from A S^*
  Extras extras;  // what else it returns, for the metrics of its own and for `replay --save`

  // right * diag(weights)
  [[nodiscard]] Matrix<Scalar> weighted_right() const {
    return weights.empty() ? right : scale_columns(right, weights);
  }

  template <typename Extra>
  Approximation with(Extra extra) && {
    extras.add(std::move(extra));
    return std::move(*this);
  }
};

template <typename Scalar>
using Solve = std::function<Approximation<Wide<Scalar>>(const Operator<Scalar>&, const Arguments&,
                                                        const RandomStream&)>;

enum class Orthonormal { kNeither, kLeft, kBoth };

using LineCount = std::function<Index(const Arguments&)>;

inline Index no_lines(const Arguments& /*arguments*/) { return 0; }

// What a method's results are like. Those of a program that stands in for it are held to this.
struct Form {
  Orthonormal orthonormal = Orthonormal::kNeither;
  LineCount columns = no_lines;  // the most columns of A that span the range, if any do
  LineCount rows = no_lines;
};

struct Solver {
  Solve<double> real;
  Solve<Complex> complex;  // unset if the method takes real matrices only
  // The most columns that the factors may have, before any `truncate`. A result with more is a
  // failed trial.
  std::function<Index(const Arguments&, const MatrixShape&)> largest_rank;
  bool cuts_to_k = false;  // approximates at a larger rank, then keeps the k leading terms
  std::function<bool(const Arguments&)> deterministic;  // by default, if `draws_nothing`
  std::function<Effort(const Arguments&, const MatrixShape&)> effort;
  // Why the cell is skipped; unset or empty if it is not.
  std::function<std::string(const Arguments&, const MatrixShape&)> unfit;
  bool needs_psd = false;  // and then leaves a psd residual
  Form form;
  // Its columns are random even where its sketch is Gaussian, so its errors can have rare values.
  bool draws_indices = false;
  // It uses A through products alone, so with a Gaussian sketch only the spectrum matters.
  bool is_equivariant = false;

  Solve<float> single;  // set for a method that takes `precision`
  // In place of `real`, for a method that reads what A was made from, and no entry.
  std::function<Approximation<double>(const Extras& origin, const Arguments&, const RandomStream&)>
      from_origin;
  std::function<Facts(const Operator<double>&)>
      facts;  // what its theorems need besides the spectrum
};

using Method = MethodOf<Solver>;

// Without the parameter `k`, each trial is compared with the best at its own rank.
Method make_method(const Declaration& declaration, const std::vector<std::string>& guarantees,
                   const Solver& solver);

// The same, from one generic function for real and complex matrices.
template <typename Generic>
Method make_method(const Declaration& declaration, const std::vector<std::string>& guarantees,
                   const Generic& solve, Solver solver) {
  solver.real = solve;
  solver.complex = solve;
  return make_method(declaration, guarantees, solver);
}

// The same with the parameter `precision`, for a function that takes float matrices too.
template <typename Generic>
Method make_method_with_precision(const Declaration& declaration,
                                  const std::vector<std::string>& guarantees, const Generic& solve,
                                  Solver solver) {
  solver.single = solve;
  return with_precision(make_method(declaration, guarantees, solve, solver));
}

inline const Solver& solver_of(const Variant& variant) { return variant.solver<Solver>(); }

// Whether the result is cut to rank k: always, or by the parameter `truncate`.
bool is_cut(const Variant& variant);

// The most columns that its factors may have.
Index largest_rank_of(const Variant& variant, const MatrixShape& shape);

// That of the leverage: `score_rank`, or else k.
inline Index score_rank(const Arguments& arguments) {
  return arguments.count(arguments.has("score_rank") ? "score_rank" : "k");
}

Parameter rank_parameter();
Parameter truncate_parameter();

}  // namespace sketchlab::low_rank
