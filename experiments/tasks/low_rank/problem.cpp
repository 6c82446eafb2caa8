#include <chrono>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/operators/counting_operator.h"
#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/experiments/tasks/distribution_parameters.h"
#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"
#include "sketchlab/experiments/tasks/low_rank/reference.h"
#include "sketchlab/experiments/tasks/low_rank/save_result.h"
#include "sketchlab/experiments/tasks/low_rank/scoring.h"
#include "sketchlab/experiments/tasks/low_rank/supplied_weights.h"

namespace sketchlab::low_rank {
namespace {

Index vectors_needed(const Preparation& preparation) {
  const Index all = preparation.shape.shorter_side();
  Index vectors = 1;
  for (const Variant* variant : preparation.variants) {
    const Arguments& arguments = variant->arguments;
    if (takes_reference_scores(arguments) && arguments.choice("distribution") == "ridge_leverage") {
      return all;
    }
    vectors = std::max({vectors, Index{arguments.has("k") ? arguments.count("k") : 0},
                        solver_of(*variant).largest_rank(arguments, preparation.shape)});
  }
  return std::min(vectors, all);
}

template <typename Scalar>
class LowRankProblem final : public Problem {
 public:
  LowRankProblem(const TypedMatrix<Scalar>& matrix, const Preparation& preparation)
      : weights_(preparation.variants),
        a_(matrix.a),
        scored_(scores_on_copy(preparation.shape)
                    ? std::make_shared<DenseOperator<Scalar>>(a_->to_dense())
                    : a_),
        shape_(preparation.shape),
        metrics_(preparation.metrics),
        svd_(reference_svd(matrix, vectors_needed(preparation), preparation)),
        facts_(spectrum_facts({svd_.values.begin(), svd_.values.end()})) {
    if (!std::isfinite(Spectrum(facts_, shape_).frobenius_norm())) {
      throw NumericalError("the norm of the matrix is past the range of a double; scale it down");
    }
  }

  [[nodiscard]] const Facts& facts() const override { return facts_; }

  [[nodiscard]] Measurement run(const Variant& variant, std::uint64_t seed,
                                const std::filesystem::path& save) const override {
    const CountingOperator<Scalar> counted(*a_);
    const Arguments arguments = weights_.arguments_of(variant, svd_);
    const auto start = std::chrono::steady_clock::now();
    const Approximation<Scalar> result =
        solve(solver_of(variant))(counted, arguments, RandomStream(seed));
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    const Target<Scalar> target{*scored_, shape_, Spectrum(facts_, shape_), svd_};
    Measurement measurement{
        score(target, variant, result, metrics_, RandomStream(seed, Purpose::kScoring)),
        elapsed.count()};
    measurement.values["passes"] = counted.cost().passes;
    measurement.values["matvecs"] = static_cast<double>(counted.cost().matvecs);
    if (takes_reference_scores(arguments)) {
      // The trial leans on an exact SVD: it is charged that one's pass, and has no honest time.
      measurement.values["passes"] += 1;
      measurement.seconds = kNoValue;
    }
    if (!save.empty()) save_result(result, save);
    return measurement;
  }

 private:
  static const Solve<Scalar>& solve(const Solver& solver) {
    if constexpr (kIsComplex<Scalar>) {
      return solver.complex;
    } else {
      return solver.real;
    }
  }

  SuppliedWeights weights_;
  std::shared_ptr<const Operator<Scalar>> a_;
  std::shared_ptr<const Operator<Scalar>> scored_;
  MatrixShape shape_;
  std::vector<std::string> metrics_;
  SvdFactors<Scalar> svd_;
  Facts facts_;
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::visit(
      [&]<typename Scalar>(const TypedMatrix<Scalar>& matrix) -> std::unique_ptr<Problem> {
        return std::make_unique<LowRankProblem<Scalar>>(matrix, preparation);
      },
      preparation.matrix.typed);
}

}  // namespace sketchlab::low_rank
