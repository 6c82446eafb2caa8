#include <chrono>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/operators/counting_operator.h"
#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"
#include "sketchlab/experiments/tasks/low_rank/reference.h"
#include "sketchlab/experiments/tasks/low_rank/scoring.h"
#include "sketchlab/generators/files/formats.h"

namespace sketchlab::low_rank {
namespace {

Index vectors_needed(const Preparation& preparation) {
  Index vectors = 1;
  for (const Variant* variant : preparation.variants) {
    vectors = std::max({vectors, Index{variant->arguments.count("k")},
                        solver_of(*variant).largest_rank(variant->arguments, preparation.shape)});
  }
  return std::min<Index>(vectors, preparation.shape.shorter_side());
}

template <typename Scalar>
void save_factors(const Approximation<Scalar>& result, const std::filesystem::path& folder) {
  write_npy(folder / "left.npy", DenseOperator<Scalar>(result.left));
  write_npy(folder / "right.npy", DenseOperator<Scalar>(weighted_right(result).t()));
  if (const auto& rows = result.row_skeleton) {
    write_npy_indices(folder / "row_indices.npy", rows->indices);
    write_npy(folder / "row_coefficients.npy", DenseOperator<Scalar>(rows->coefficients.t()));
  }
  if (const auto& columns = result.column_skeleton) {
    write_npy_indices(folder / "column_indices.npy", columns->indices);
    write_npy(folder / "column_coefficients.npy", DenseOperator<Scalar>(columns->coefficients));
  }
  if (!result.pivots.empty()) write_npy_indices(folder / "column_indices.npy", result.pivots);
  if (result.weights.empty()) return;
  write_npy(folder / "values.npy", DenseOperator<double>(result.weights));
  write_npy(folder / "right_vectors.npy", DenseOperator<Scalar>(result.right));
}

template <typename Scalar>
class LowRankProblem final : public Problem {
 public:
  LowRankProblem(const TypedMatrix<Scalar>& matrix, const Preparation& preparation)
      : a_(matrix.a),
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
    const auto start = std::chrono::steady_clock::now();
    const Approximation<Scalar> result =
        solve(solver_of(variant))(counted, variant.arguments, RandomStream(seed));
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    const Target<Scalar> target{*scored_, shape_, Spectrum(facts_, shape_), svd_};
    Measurement measurement{
        score(target, variant, result, metrics_, RandomStream(seed, Purpose::kScoring)),
        elapsed.count()};
    measurement.values["passes"] = counted.cost().passes;
    measurement.values["matvecs"] = static_cast<double>(counted.cost().matvecs);
    if (!save.empty()) save_factors(result, save);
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
