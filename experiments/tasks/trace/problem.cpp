#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/experiments/tasks/trace/trace_task.h"
#include "sketchlab/generators/definiteness.h"

namespace sketchlab::trace {
namespace {

class TraceProblem final : public Problem {
 public:
  explicit TraceProblem(const Preparation& preparation)
      : a_(real_matrix(preparation.matrix).a),
        shape_(preparation.shape),
        shifted_(psd_input(a_, shape_.psd_shift)) {
    facts = examine_entries(preparation).facts;
    for (const Variant* variant : preparation.variants) {
      if (!variant->arguments.has("function")) continue;
      if (eigenpairs_.values.is_empty()) eigenpairs_ = hermitian_eigenpairs(a_->to_dense());
      facts.merge(function_facts(eigenpairs_.values, variant->arguments));
    }
  }

  [[nodiscard]] Measurement run(const TrialRequest& request) const override {
    const Arguments& arguments = request.variant.arguments;
    if (!facts.contains(target_name(arguments))) {
      throw NumericalError(
          "tr {}(A) is not finite to working precision: the eigenvalues reach from {:.3g} to "
          "{:.3g}",
          arguments.choice("function"), eigenpairs_.values.front(), eigenpairs_.values.back());
    }
    // A shift can be taken out of tr A again, and out of no other trace.
    const bool may_shift = request.answer == nullptr && !arguments.has("function");
    const double shift = may_shift ? request.variant.psd_shift(shape_) : 0;
    Scoring trial{{request, facts}, shift > 0 ? *shifted_ : *a_, eigenpairs_};
    const CountingOperator<double> a(trial.a);
    trial.estimate = trial.solve<Solver>(a, [](const Answer& answer) {
      const arma::mat estimate = answer.matrix("x");
      require_result(estimate, 1, 1, answer.called("x"));
      return estimate[0];
    });
    trial.estimate.value -= shift * static_cast<double>(a.rows());
    trial.cost = a.cost();
    save_array(request.save, "x", arma::mat{trial.estimate.value});
    if (const Index steps = lanczos_steps(trial); steps > 0) {
      trial.measurement.series =
          histories_of(metrics_, with_history(request.metrics), steps,
                       [&](Index i) { return after_lanczos_steps(trial, i + 1); });
    }
    return measure(metrics_, trial);
  }

 private:
  std::shared_ptr<const Operator<double>> a_;
  MatrixShape shape_;
  std::shared_ptr<const Operator<double>> shifted_;
  Eigenpairs<double> eigenpairs_;
  std::vector<Metric> metrics_ = metrics();
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<TraceProblem>(preparation);
}

}  // namespace sketchlab::trace
