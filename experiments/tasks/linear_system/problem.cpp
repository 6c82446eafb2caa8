#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/experiments/tasks/linear_system/linear_system_task.h"
#include "sketchlab/generators/synthetic/points.h"
#include "sketchlab/support/input_error.h"

namespace sketchlab::linear_system {
namespace {

class LinearSystemProblem final : public Problem {
 public:
  explicit LinearSystemProblem(const Preparation& preparation)
      : a_(real_matrix(preparation.matrix).a), origin_(preparation.matrix.origin) {
    if (preparation.shape.why_not_planar != "") origin_ = {};
    if (const auto* given = preparation.matrix.attached.find<RightHandSide>()) {
      f_ = given->b->to_dense();
      if (f_.is_zero()) throw InputError("the right side is zero, so no error is relative to it");
      require_in_range(frobenius_norm<double>(f_), "||f||");
    }
    facts = {{"order", {static_cast<double>(a_->rows())}}};
    if (a_->rows() > kLargestReference) return;
    for (const Variant* variant : preparation.variants) {
      const System system = system_of(*variant, a_->rows());
      const Reference& reference =
          references_.try_emplace(system.condition_name(), *a_, system).first->second;
      if (!reference.is_singular()) facts[system.condition_name()] = {reference.condition()};
    }
  }

  [[nodiscard]] std::vector<double> drawn_rhs(std::uint64_t seed) const override {
    if (!f_.is_empty()) return {};
    return arma::conv_to<std::vector<double>>::from(
        gaussian_matrix<double>(a_->rows(), 1, RandomStream(seed, Purpose::kScoring).child(0)));
  }

  [[nodiscard]] Measurement run(const TrialRequest& request) const override {
    const Index n = a_->rows();
    const System system = system_of(request.variant, n);
    const arma::vec f = f_.is_empty() ? arma::vec(drawn_rhs(request.seed)) : f_;
    Scoring trial{{request, facts}, {*a_, system, f}, reference_of(system)};
    const CountingOperator<double> a(*a_);
    const auto* sets = origin_.find<PointSets>();
    Equations given{a, system, f, sets ? &sets->targets : nullptr, origin_.find<PlanarKernel>()};
    const std::vector<std::string> followed = with_history(request.metrics);
    std::vector<std::pair<arma::vec, OperatorCost>> steps;
    if (!followed.empty())
      given.on_step = [&](const arma::vec& x) { steps.emplace_back(x, a.cost()); };
    trial.solution = trial.solve<Solver>(
        given, [](const Answer& answer) { return Solution{answer.vector("x")}; });
    require_result(trial.solution.x, n, 1, "the solution");

    const auto evaluated = static_cast<double>(trial.solution.kernel_evaluations);
    trial.cost = a.cost();
    trial.cost.entries += evaluated;
    trial.cost.passes += evaluated / static_cast<double>(n) / static_cast<double>(n);
    trial.rows = n <= kLargestFullResidual
                     ? index_range(0, n)
                     : uniform_indices(kSampledRows, n, false, trial.stream().child(1));
    save_array(request.save, "x", trial.solution.x);
    save_array(request.save, "rhs", f);
    save_indices(request.save, "row_indices", trial.rows);
    if (trial.reference != nullptr && !request.save.empty())
      save_array(request.save, "exact", trial.reference->solve(f));
    if (trial.reference != nullptr && !steps.empty()) exact_solution(trial);  // once for all steps
    trial.measurement.series = histories_of(metrics_, followed, steps.size(), [&](std::size_t i) {
      Scoring step = trial;
      std::tie(step.solution.x, step.cost) = steps[i];
      step.solution.iterations = i + 1;
      return step;
    });
    return measure(metrics_, trial);
  }

 private:
  // No result can be scored on a singular system.
  [[nodiscard]] const Reference* reference_of(const System& system) const {
    const auto found = references_.find(system.condition_name());
    if (found == references_.end()) return nullptr;
    if (!found->second.is_singular()) return &found->second;
    throw NumericalError(
        "the system is singular to working precision: its condition number is about {:.1g}",
        found->second.condition());
  }

  std::shared_ptr<const Operator<double>> a_;
  Extras origin_;  // empty unless A is a kernel on one set of points in the plane
  arma::vec f_;    // empty if each trial draws its own
  std::map<std::string, Reference> references_;
  std::vector<Metric> metrics_ = metrics();
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<LinearSystemProblem>(preparation);
}

}  // namespace sketchlab::linear_system
