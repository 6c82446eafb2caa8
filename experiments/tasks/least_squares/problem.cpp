#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/least_squares/sketch_solve.h"
#include "sketchlab/experiments/statistics/distributions.h"
#include "sketchlab/experiments/tasks/distribution_parameters.h"
#include "sketchlab/experiments/tasks/least_squares/least_squares_task.h"
#include "sketchlab/experiments/tasks/least_squares/optimum.h"
#include "sketchlab/experiments/tasks/least_squares/refined_solution.h"
#include "sketchlab/experiments/tasks/reference.h"
#include "sketchlab/experiments/tasks/supplied_weights.h"
#include "sketchlab/experiments/tasks/trial_tools.h"

namespace sketchlab::least_squares {
namespace {

// S Z
arma::mat sketched_by(const Fit& fit, const arma::mat& z) {
  if (!fit.sample) return fit.sketch->apply_left(z);
  arma::mat rows = z.rows(fit.sample->indices);
  rows.each_col() %= fit.sample->scales;
  return rows;
}

class LeastSquaresProblem final : public Problem {
 public:
  explicit LeastSquaresProblem(const Preparation& preparation)
      : x_(real_matrix(preparation.matrix).a),
        y_(preparation.matrix.response),
        shape_(preparation.shape),
        metrics_(preparation.metrics),
        weights_(preparation.variants),
        svd_(reference_svd(real_matrix(preparation.matrix), shape_.shorter_side(), preparation)),
        facts_(spectrum_facts({svd_.values.begin(), svd_.values.end()})) {
    require_in_range(svd_.values[0], "||X||");
    require_in_range(frobenius_norm<double>(y_), "||y||");
    svd_ = determined_triplets(svd_);
    arma::vec coordinates = adjoint_product<double>(svd_.left, y_);
    coordinates.resize(shape_.shorter_side());
    facts_["response_coordinate"].assign(coordinates.begin(), coordinates.end());
    facts_["response_outside"] = {frobenius_norm(project_out<double>(svd_.left, y_))};
    for (const Variant* variant : preparation.variants) {
      const double lambda = variant->arguments.real("lambda");
      if (solutions_.contains(lambda)) continue;
      require_in_range(Optimum(facts_, shape_, lambda).solution_norm, "the solution");
      solutions_[lambda] = refined_solution(*x_, svd_, y_, lambda);
    }
  }

  [[nodiscard]] const Facts& facts() const override { return facts_; }

  [[nodiscard]] Measurement run(const Variant& variant, std::uint64_t seed,
                                const std::filesystem::path& save) const override {
    Arguments arguments = weights_.arguments_of(variant);
    const double lambda = arguments.real("lambda");
    if (takes_reference_scores(arguments)) {
      supply_weights(
          arguments, "weights",
          row_weights_from_svd(arguments.choice("distribution", distributions()), svd_, lambda));
    }
    const CountingOperator<double> x(*x_);
    Measurement measurement;
    const Fit fit = timed_solve(std::any_cast<const Solver&>(variant.method->solver),
                                Observed{x, y_}, arguments, seed, measurement);
    require_result(fit.solution, x.cols(), 1, "the solution");
    record_cost(x.cost(), measurement);
    charge_reference_scores(arguments, measurement);
    if (fit.iterations) measurement.values["iterations"] = static_cast<double>(*fit.iterations);
    const Optimum best(facts_, shape_, lambda);
    record_errors(fit.solution, arguments, best, measurement);
    if ((fit.sketch || fit.sample) && wants_embedding()) {
      record_embedding(fit, arguments, best, measurement);
    }
    save_array(save, "x", fit.solution);
    save_array(save, "rhs", y_);
    save_array(save, "exact", solutions_.at(lambda).solution);
    if (fit.sample) {
      save_indices(save, "row_indices", fit.sample->indices);
      save_array(save, "row_scales", fit.sample->scales);
    }
    return measurement;
  }

 private:
  [[nodiscard]] bool wants_embedding() const {
    return std::ranges::any_of(metrics_, [](const std::string& name) {
      return name == "distortion" || name == "embedding_minimum" || name == "cross_term" ||
             name == "conditions_met";
    });
  }

  void record_errors(const arma::vec& b, const Arguments& arguments, const Optimum& best,
                     Measurement& measurement) const {
    const double lambda = arguments.real("lambda");
    const RefinedSolution& exact = solutions_.at(lambda);
    const auto penalised = [&](const arma::vec& misfit, const arma::vec& coefficients) {
      return std::hypot(frobenius_norm<double>(misfit),
                        std::sqrt(lambda) * frobenius_norm<double>(coefficients));
    };
    // The residual is the optimal one plus an orthogonal part, which stays accurate when it is
    // small.
    const arma::vec error = b - exact.solution;
    const double optimal = penalised(exact.residual, exact.solution);
    const double excess = penalised(x_->multiply(error), error);
    auto& values = measurement.values;
    values["optimal_residual"] = optimal;
    values["residual_norm"] = penalised(exact.residual - x_->multiply(error), b);
    values["solution_error"] = frobenius_norm<double>(error);
    record_if_finite("solution_relative",
                     values["solution_error"] / frobenius_norm<double>(exact.solution),
                     measurement);
    if (!best.has_residual()) return;
    values["residual_ratio"] = values["residual_norm"] / optimal;
    values["excess_residual"] = excess / optimal;
    if (unmet_for_gaussian_law(arguments, best.rank).empty()) {
      const auto rank = static_cast<double>(best.rank);
      values["residual_quantile"] = chi_squared_ratio_cdf(
          rank, arguments.real("samples") - rank + 1, std::pow(excess / optimal, 2));
    }
  }

  // [X; sqrt(lambda) I] has the basis [U Sigma; sqrt(lambda) V] / sqrt(Sigma^2 + lambda), and S
  // leaves its lower block alone.
  void record_embedding(const Fit& fit, const Arguments& arguments, const Optimum& best,
                        Measurement& measurement) const {
    const double lambda = arguments.real("lambda");
    const RefinedSolution& exact = solutions_.at(lambda);
    const arma::vec damped = ridge_values(svd_.values, lambda);
    const arma::vec lower = std::sqrt(lambda) / damped;
    const arma::mat upper = scale_columns(sketched_by(fit, svd_.left), svd_.values / damped);
    const arma::vec squares =
        best.rank == 0
            ? arma::vec{1.0}
            : hermitian_eigenpairs<double>(
                  adjoint_product(upper, upper) + arma::diagmat(arma::square(lower)), false)
                  .values;
    auto& values = measurement.values;
    values["embedding_minimum"] = std::max(0.0, squares.min());
    values["distortion"] = arma::abs(squares - 1).max();
    double cross = 0;
    if (best.has_residual()) {
      const arma::vec overlap =
          adjoint_product(upper, sketched_by(fit, exact.residual)) -
          lower % adjoint_product<double>(svd_.right, std::sqrt(lambda) * exact.solution);
      values["cross_term"] = cross = std::pow(frobenius_norm<double>(overlap) / best.residual, 2);
    }
    if (!arguments.has("epsilon")) return;
    const bool met = squares.min() >= std::sqrt(0.5) && cross <= arguments.real("epsilon") / 2;
    values["conditions_met"] = met ? 1 : 0;
  }

  std::shared_ptr<const Operator<double>> x_;
  arma::vec y_;
  MatrixShape shape_;
  std::vector<std::string> metrics_;
  WeightFiles weights_;
  SvdFactors<double> svd_;
  Facts facts_;
  std::map<double, RefinedSolution> solutions_;  // by lambda
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<LeastSquaresProblem>(preparation);
}

}  // namespace sketchlab::least_squares
