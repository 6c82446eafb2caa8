#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/operators/covariance_view.h"
#include "sketchlab/algorithms/operators/transforms.h"
#include "sketchlab/experiments/reference/reference.h"
#include "sketchlab/experiments/tasks/eigen/eigen_task.h"
#include "sketchlab/generators/definiteness.h"

namespace sketchlab::eigen {
namespace {

Solved solve_exactly(const Preparation& preparation, bool covariance) {
  TypedMatrix<double> matrix = real_matrix(preparation.matrix);
  MatrixShape shape = preparation.shape;
  if (covariance) {
    matrix = {centered(matrix.a)};
    shape.svd_known = false;
    shape.why_not_psd.reset();
    shape.psd_shift = 0;
  }
  const SvdFactors<double> svd = reference_of(matrix, {1, std::min<Index>(2, shape.shorter_side())},
                                              {preparation.matrix,
                                               shape,
                                               {},
                                               {},
                                               preparation.cache,
                                               preparation.may_write_cache,
                                               preparation.reference_extent})
                                     .svd;
  Solved solved{psd_input(matrix.a, shape.psd_shift), svd.values, svd.right.col(0)};
  long double largest = svd.values[0];
  if (covariance) {
    const auto divisor = static_cast<double>(std::max<Index>(matrix.a->rows(), 2) - 1);
    solved.values = arma::square(svd.values / std::sqrt(divisor));
    if (svd.values.n_elem == preparation.shape.shorter_side())
      solved.values.resize(matrix.a->cols());
    largest *= largest / divisor;
  }
  require_in_range(largest, "the largest eigenvalue");
  return solved;
}

class EigenProblem final : public Problem {
 public:
  explicit EigenProblem(const Preparation& preparation)
      : rounding_(rounding_level(preparation.shape.rows, preparation.shape.cols)) {
    if (const auto* planted = preparation.matrix.attached.find<PlantedVector>())
      planted_ = planted->direction;
    for (const Variant* variant : preparation.variants) {
      const bool covariance = variant->arguments.flag("covariance");
      if (solved_.contains(covariance)) continue;
      const arma::vec& values =
          (solved_[covariance] = solve_exactly(preparation, covariance)).values;
      facts[eigenvalue_fact(covariance)].assign(values.begin(), values.end());
      if (values.n_elem < preparation.shape.cols) {
        facts["known_" + eigenvalue_fact(covariance)] = {static_cast<double>(values.n_elem)};
      }
    }
  }

  [[nodiscard]] Measurement run(const TrialRequest& request) const override {
    const bool covariance = request.variant.arguments.flag("covariance");
    const Solved& exact = solved_.at(covariance);
    const CountingOperator<double> counted(*exact.stored);
    const CovarianceView of_rows(counted);
    const Input input = covariance ? Input{of_rows, &counted} : Input{counted, nullptr};
    Scoring trial{{request, facts}, input.a, exact, planted_, rounding_};
    arma::vec& x = trial.x =
        trial.solve<Solver>(input, [](const Answer& answer) { return answer.vector("x"); });
    trial.cost = counted.cost();
    require_result(x, counted.cols(), 1, "the vector");
    if (normalize(x) == 0) throw NumericalError("the vector is zero");
    if (trial.arguments.has("sparsity") && arma::accu(x != 0) > trial.arguments.count("sparsity")) {
      throw NumericalError("the vector has more nonzero entries than sparsity allows");
    }
    save_array(request.save, "x", x);
    save_array(request.save, "exact", exact.top);
    if (!planted_.is_empty()) save_array(request.save, "planted", planted_);
    return measure(metrics_, trial);
  }

 private:
  arma::vec planted_;
  double rounding_;
  std::map<bool, Solved> solved_;  // by `covariance`
  std::vector<Metric> metrics_ = metrics();
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<EigenProblem>(preparation);
}

}  // namespace sketchlab::eigen
