#include "sketchlab/algorithms/sampling/leverage.h"
#include "sketchlab/experiments/reference/reference.h"
#include "sketchlab/experiments/tasks/leverage/leverage_task.h"

namespace sketchlab::leverage {
namespace {

class LeverageProblem final : public Problem {
 public:
  explicit LeverageProblem(const Preparation& preparation) : a_(real_matrix(preparation.matrix).a) {
    TallSvd svd = tall_reference(real_matrix(preparation.matrix), preparation);
    facts = tall_facts(svd, preparation);
    facts["score_rounding"] = {0};
    // Each trial reads all of U.
    if (svd.basis_error > 0 && dense_copy_fits(preparation.shape))
      svd.left = std::make_shared<DenseOperator<double>>(svd.left->to_dense());
    u_ = svd.left;
    scores_ = svd.row_squares(arma::ones(u_->cols()));
    if (u_->cols() == 0) return;
    // A row counts if it is longer than the geometric mean of the noise and a typical row.
    noise_ = basis_noise(Spectrum(facts, preparation.shape));
    compared_ = arma::find(scores_ >= noise_ * arma::mean(scores_));
    facts["score_rounding"] = {2 * noise_ / std::sqrt(scores_(compared_).min())};
  }

  [[nodiscard]] Measurement run(const TrialRequest& request) const override {
    const CountingOperator<double> a(*a_);
    Scoring trial{{request, facts}, *u_, scores_, noise_};
    trial.result = trial.solve<Solver>(a, [&](const Answer& answer) {
      return FastLeverageResult{answer.vector(answer.or_x("scores")), answer.sketch(a.rows())};
    });
    require_result(trial.result.scores, a.rows(), 1, "the vector of scores");
    trial.cost = a.cost();
    trial.ratios = trial.result.scores(compared_) / scores_(compared_);
    save_array(request.save, "scores", trial.result.scores);
    save_array(request.save, "exact", scores_);
    return measure(metrics_, trial);
  }

 private:
  std::shared_ptr<const Operator<double>> a_;
  std::shared_ptr<const Operator<double>> u_;
  arma::vec scores_;
  double noise_ = 0;
  Indices compared_;
  std::vector<Metric> metrics_ = metrics();
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<LeverageProblem>(preparation);
}

}  // namespace sketchlab::leverage
