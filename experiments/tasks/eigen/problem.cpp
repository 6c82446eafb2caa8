#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/operators/centered.h"
#include "sketchlab/algorithms/operators/covariance_view.h"
#include "sketchlab/experiments/tasks/eigen/eigen_task.h"
#include "sketchlab/experiments/tasks/reference.h"
#include "sketchlab/experiments/tasks/trial_tools.h"

namespace sketchlab::eigen {
namespace {

// The matrix itself or its covariance, with the exact answer.
struct Solved {
  std::shared_ptr<const Operator<double>> stored;  // A, or the centred rows
  arma::vec values;
  arma::vec top;
};

Solved solve_exactly(Preparation preparation, bool covariance) {
  TypedMatrix<double> matrix = real_matrix(preparation.matrix);
  if (covariance) {
    matrix = {centered(matrix.a)};
    if (!preparation.cache.empty()) preparation.cache += "c";
  }
  const SvdFactors<double> svd = leading_reference(matrix, 1, preparation).svd;
  Solved solved{matrix.a, svd.values, svd.right.col(0)};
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

// The part of the unit vector x that is orthogonal to the unit vector v.
arma::vec away_from(const arma::vec& v, const arma::vec& x) { return x - arma::dot(v, x) * v; }

double share_found(const arma::vec& wanted, const arma::vec& x, Index count) {
  const Indices support = largest_entries(arma::abs(wanted), count);
  Indices found = largest_entries(arma::abs(x), count);
  found = found(arma::find(x(found)));
  return static_cast<double>(Indices(arma::intersect(support, found)).n_elem) /
         static_cast<double>(support.n_elem);
}

class EigenProblem final : public Problem {
 public:
  explicit EigenProblem(const Preparation& preparation)
      : planted_(preparation.matrix.planted),
        rounding_(rounding_level(preparation.shape.rows, preparation.shape.cols)) {
    for (const Variant* variant : preparation.variants) {
      const bool covariance = variant->arguments.flag("covariance");
      if (solved_.contains(covariance)) continue;
      const arma::vec& values =
          (solved_[covariance] = solve_exactly(preparation, covariance)).values;
      facts_[eigenvalue_fact(covariance)].assign(values.begin(), values.end());
      if (values.n_elem < preparation.shape.cols) {
        facts_["known_" + eigenvalue_fact(covariance)] = {static_cast<double>(values.n_elem)};
      }
    }
  }

  [[nodiscard]] const Facts& facts() const override { return facts_; }

  [[nodiscard]] Measurement run(const Variant& variant, std::uint64_t seed,
                                const std::filesystem::path& save) const override {
    const bool covariance = variant.arguments.flag("covariance");
    const Solved& exact = solved_.at(covariance);
    const CountingOperator<double> counted(*exact.stored);
    const CovarianceView of_rows(counted);
    const Input input = covariance ? Input{of_rows, &counted} : Input{counted, nullptr};
    Measurement measurement;
    arma::vec x = timed_solve(std::any_cast<const Solver&>(variant.method->solver), input,
                              variant.arguments, seed, measurement);
    record_cost(counted.cost(), measurement);
    require_result(x, counted.cols(), 1, "the vector");
    if (normalize(x) == 0) throw NumericalError("the vector is zero");
    if (variant.arguments.has("sparsity") &&
        arma::accu(x != 0) > variant.arguments.count("sparsity")) {
      throw NumericalError("the vector has more nonzero entries than sparsity allows");
    }
    score(input.a, exact, x, variant.arguments, measurement.values);
    save_array(save, "x", x);
    save_array(save, "exact", exact.top);
    if (!planted_.is_empty()) save_array(save, "planted", planted_);
    return measurement;
  }

 private:
  // With z the part of x off the top eigenvector, the error is z^T (I - A / lambda_1) z. That keeps
  // its digits far below the rounding error of the quotient.
  void score(const Operator<double>& a, const Solved& exact, const arma::vec& x,
             const Arguments& arguments, std::map<std::string, double>& values) const {
    const double largest = exact.values[0];
    arma::vec z = away_from(exact.top, x);
    const double sine = std::min(1.0, normalize(z));
    values["rayleigh_quotient"] = arma::dot(x, a.multiply(x));
    if (largest > 0) {
      values["eigenvalue_error"] =
          sine * sine * std::max(0.0, 1 - arma::dot(z, a.multiply(z)) / largest);
    }
    const double second = exact.values.n_elem > 1 ? exact.values[1] : 0;
    const bool is_unique = largest - second > rounding_ * largest;
    if (is_unique) values["angle_sine"] = sine;
    const Index support = arma::accu(planted_ != 0);
    if (support > 0) values["planted_sine"] = std::min(1.0, arma::norm(away_from(planted_, x)));
    if (support > 0 && support < x.n_elem) {
      values["support_recovered"] = share_found(planted_, x, support);
    } else if (arguments.has("sparsity") && is_unique) {
      const Index entries = arma::accu(arma::abs(exact.top) > rounding_);
      values["support_recovered"] =
          share_found(exact.top, x, std::min<Index>(arguments.count("sparsity"), entries));
    }
  }

  arma::vec planted_;
  double rounding_;
  std::map<bool, Solved> solved_;  // by `covariance`
  Facts facts_;
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<EigenProblem>(preparation);
}

}  // namespace sketchlab::eigen
