#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/experiments/tasks/least_squares/least_squares_task.h"
#include "sketchlab/experiments/tasks/least_squares/row_samplers.h"

namespace sketchlab::least_squares {
namespace {

class LeastSquaresProblem final : public Problem {
 public:
  explicit LeastSquaresProblem(const Preparation& preparation)
      : x_(real_matrix(preparation.matrix).a),
        y_(preparation.matrix.attached.find<RightHandSide>()->b->to_dense()),
        shape_(preparation.shape),
        svd_(tall_reference(real_matrix(preparation.matrix), preparation)),
        samplers_(*x_, svd_, preparation.variants),
        rounded_x_(x_, preparation),
        rounded_y_(converted<float>(y_)) {
    if (const auto* planted = preparation.matrix.attached.find<PlantedSolution>())
      beta_ = planted->beta;
    facts = tall_facts(svd_, preparation);
    require_in_range(frobenius_norm<double>(y_), "||y||");
    if (svd_.basis_error > 0) facts["basis_error"] = {svd_.basis_error};
    split_response();
    for (const Variant* variant : preparation.variants) {
      const double lambda = variant->arguments.real("lambda");
      if (solutions_.contains(lambda)) continue;
      require_in_range(Optimum(facts, shape_, lambda).solution_norm, "the solution");
      solutions_[lambda] = refined_solution(*x_, svd_, y_, lambda);
    }
  }

  [[nodiscard]] Measurement run(const TrialRequest& request) const override {
    const double lambda = request.variant.arguments.real("lambda");
    Scoring trial{{request, facts},
                  *x_,
                  svd_,
                  lambda,
                  solutions_.at(lambda),
                  Optimum(facts, shape_, lambda),
                  y_,
                  beta_};
    const CountingOperator<double> x(*x_);
    const std::vector<std::string> followed = with_history(request.metrics);
    std::vector<std::pair<arma::vec, OperatorCost>> steps;
    Observed data{.x = x, .y = y_, .rows = samplers_.supply(trial)};
    std::optional<CountingOperator<float>> rounded;
    if (asks_for_float32(trial.arguments)) {
      data.rounded_x = &rounded.emplace(rounded_x_.get());
      data.rounded_y = &rounded_y_;
      require_in_float_range(trial.best.response_norm, "||y||");
      require_in_float_range(trial.best.solution_norm, "the norm of the solution");
    }
    const auto cost_so_far = [&, before = trial.cost] {
      const OperatorCost own = rounded ? rounded->cost() : x.cost();
      return OperatorCost{before.passes + own.passes, own.matvecs, before.entries + own.entries};
    };
    if (!followed.empty())
      data.on_step = [&](const arma::vec& b) { steps.emplace_back(b, cost_so_far()); };
    const Fit& fit = trial.fit = trial.solve<Solver>(data, [&](const Answer& answer) {
      return Fit{answer.vector("x"), answer.sketch(x.rows())};
    });
    require_result(fit.solution, x.cols(), 1, "the solution");
    trial.cost = cost_so_far();
    charge_reference_scores(trial);
    save_array(request.save, "x", fit.solution);
    save_array(request.save, "rhs", y_);
    save_array(request.save, "exact", trial.exact.solution);
    if (fit.sample) {
      save_indices(request.save, "row_indices", fit.sample->indices);
      save_array(request.save, "row_scales", fit.sample->scales);
    }
    trial.measurement.series = histories_of(metrics_, followed, steps.size(), [&](std::size_t i) {
      Scoring step = trial;
      std::tie(step.fit.solution, step.cost) = steps[i];
      charge_reference_scores(step);
      step.fit.iterations = i + 1;
      return step;
    });
    return measure(metrics_, trial);
  }

 private:
  // Into its parts along U and outside. Each projection removes what rounding left of the last.
  void split_response() {
    const Operator<double>& u = *svd_.left;
    arma::vec coordinates = u.multiply_adjoint(y_);
    arma::vec outside = y_ - u.multiply(coordinates);
    double left = 1;
    do {
      const arma::vec more = u.multiply_adjoint(outside);
      outside -= u.multiply(more);
      if (svd_.basis_error > 0) coordinates += more;
    } while ((left *= std::min(svd_.basis_error, 0.1)) > 1e-8);
    coordinates.resize(shape_.shorter_side());
    facts["response_coordinate"].assign(coordinates.begin(), coordinates.end());
    facts["response_outside"] = {frobenius_norm<double>(outside)};
  }

  std::shared_ptr<const Operator<double>> x_;
  arma::vec y_;
  arma::vec beta_;
  MatrixShape shape_;
  TallSvd svd_;
  RowSamplers samplers_;
  Float32Copy rounded_x_;
  arma::fvec rounded_y_;
  std::vector<Metric> metrics_ = metrics();
  std::map<double, RefinedSolution> solutions_;  // by lambda
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<LeastSquaresProblem>(preparation);
}

}  // namespace sketchlab::least_squares
