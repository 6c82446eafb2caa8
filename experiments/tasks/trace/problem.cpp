#include <numeric>

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"
#include "sketchlab/experiments/tasks/trace/trace_task.h"
#include "sketchlab/experiments/tasks/trial_tools.h"

namespace sketchlab::trace {
namespace {

struct Entries {
  arma::vec diagonal;
  double norm = 0;
  double off_diagonal = 0;  // of the symmetric part; summed apart, since a difference would cancel
};

Entries sparse_entries(const arma::sp_mat& a) {
  arma::sp_mat symmetric = 0.5 * a + 0.5 * a.t();
  symmetric.diag().zeros();
  symmetric.sync();
  return {arma::vec(a.diag()), euclidean_norm(a.values, a.n_nonzero),
          euclidean_norm(symmetric.values, symmetric.n_nonzero)};
}

Entries entries_of(const Operator<double>& a) {
  if (const auto* sparse = dynamic_cast<const SparseOperator<double>*>(&a)) {
    return sparse_entries(sparse->matrix());
  }
  constexpr Index kTogether = 64;
  Entries entries{arma::vec(a.rows())};
  for (Index begin = 0; begin < a.cols(); begin += kTogether) {
    const Indices part = index_range(begin, std::min(a.cols(), begin + kTogether));
    arma::mat block = a.select_columns(part);
    entries.norm = std::hypot(entries.norm, frobenius_norm(block));
    block = 0.5 * block + 0.5 * a.select_rows(part).t();
    for (const Index j : part) entries.diagonal[j] = std::exchange(block(j, j - begin), 0);
    entries.off_diagonal = std::hypot(entries.off_diagonal, frobenius_norm(block));
  }
  return entries;
}

class TraceProblem final : public Problem {
 public:
  explicit TraceProblem(const Preparation& preparation) : a_(real_matrix(preparation.matrix).a) {
    const Entries entries = entries_of(*a_);
    require_in_range(entries.norm, "||A||_F");
    trace_ = static_cast<double>(
        std::accumulate(entries.diagonal.begin(), entries.diagonal.end(), 0.0L));
    rounding_ = trace_rounding(a_->rows(), entries.norm);
    facts_ = {{"trace", {trace_}},
              {"frobenius_norm", {entries.norm}},
              {"symmetric_norm",
               {std::hypot(entries.off_diagonal, frobenius_norm<double>(entries.diagonal))}},
              {"off_diagonal_norm", {entries.off_diagonal}}};
  }

  [[nodiscard]] const Facts& facts() const override { return facts_; }

  [[nodiscard]] Measurement run(const Variant& variant, std::uint64_t seed,
                                const std::filesystem::path& /*save*/) const override {
    const CountingOperator<double> a(*a_);
    Measurement measurement;
    const double estimate = timed_solve(std::any_cast<const Solver&>(variant.method->solver), a,
                                        variant.arguments, seed, measurement);
    record_cost(a.cost(), measurement);
    measurement.values["estimate"] = estimate;
    measurement.values["trace_error"] = std::abs(estimate - trace_);
    if (std::abs(trace_) > rounding_) {
      measurement.values["trace_relative"] = std::abs((estimate - trace_) / trace_);
    }
    return measurement;
  }

 private:
  std::shared_ptr<const Operator<double>> a_;
  double trace_ = 0;
  double rounding_ = 0;
  Facts facts_;
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<TraceProblem>(preparation);
}

}  // namespace sketchlab::trace
