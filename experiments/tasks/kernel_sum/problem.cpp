#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/experiments/tasks/kernel_sum/kernel_sum_task.h"
#include "sketchlab/experiments/tasks/trial_tools.h"
#include "sketchlab/generators/synthetic/points.h"

namespace sketchlab::kernel_sum {
namespace {

constexpr Index kSampledTargets = 256;

// The targets come first. The sources are the first points too if they can be, and else the last.
class KernelSumProblem final : public Problem {
 public:
  explicit KernelSumProblem(const Preparation& preparation)
      : a_(real_matrix(preparation.matrix).a) {
    const PointSets& sets = *preparation.matrix.points;
    const Index shared = preparation.shape.shorter_side();
    if (arma::approx_equal(sets.targets.head_cols(shared), sets.sources.head_cols(shared),
                           "absdiff", 0)) {
      points_ = a_->rows() == shared ? sets.sources : sets.targets;
    } else {
      points_ = arma::join_rows(sets.targets, sets.sources);
      first_source_ = a_->rows();
    }
    facts_ = {{"points", {static_cast<double>(points_.n_cols)}}};
  }

  [[nodiscard]] const Facts& facts() const override { return facts_; }

  [[nodiscard]] Measurement run(const Variant& variant, std::uint64_t seed,
                                const std::filesystem::path& save) const override {
    const RandomStream stream(seed, Purpose::kScoring);
    const arma::vec f = gaussian_matrix<double>(a_->cols(), 1, stream.child(0));
    arma::vec charges(points_.n_cols, arma::fill::zeros);
    charges.subvec(first_source_, arma::size(f)) = f;
    Measurement measurement;
    const Sums sums = timed_solve(std::any_cast<const Solver&>(variant.method->solver),
                                  Charged{points_, charges}, variant.arguments, seed, measurement);
    require_result(sums.potentials, points_.n_cols, 1, "the vector of sums");
    const Indices targets =
        uniform_indices(std::min(kSampledTargets, a_->rows()), a_->rows(), false, stream.child(1));
    arma::vec direct(targets.n_elem);
    parallel_for(targets.n_elem,
                 [&](Index i) { direct[i] = arma::dot(a_->select_rows({targets[i]}), f); });
    record_if_finite(
        "relative_error",
        frobenius_norm<double>(sums.potentials(targets) - direct) / frobenius_norm<double>(direct),
        measurement);
    measurement.values["largest_rank"] = static_cast<double>(sums.largest_rank);
    measurement.values["storage"] = static_cast<double>(sums.storage);
    save_array(save, "charges", f);
    save_array(save, "x", sums.potentials.head(a_->rows()));
    return measurement;
  }

 private:
  std::shared_ptr<const Operator<double>> a_;
  arma::mat points_;
  Index first_source_ = 0;
  Facts facts_;
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<KernelSumProblem>(preparation);
}

}  // namespace sketchlab::kernel_sum
