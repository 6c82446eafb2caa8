#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/experiments/methods/parameters.h"
#include "sketchlab/experiments/methods/supplied_weights.h"
#include "sketchlab/experiments/reference/reference.h"
#include "sketchlab/experiments/reference/shared_norms.h"
#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"
#include "sketchlab/experiments/tasks/low_rank/selection.h"
#include "sketchlab/generators/definiteness.h"

namespace sketchlab::low_rank {
namespace {

template <typename Scalar>
ReferenceNeeds reference_needs(const TypedMatrix<Scalar>& matrix, const Preparation& preparation) {
  const MatrixShape& shape = preparation.shape;
  const Index all = shape.shorter_side();
  Index vectors = 1;
  Index highest = 1;
  for (const Variant* variant : preparation.variants) {
    const Arguments& arguments = variant->arguments;
    const Index k = arguments.has("k") ? arguments.count("k") : 0;
    Index rank = std::max(k, largest_rank_of(*variant, shape));
    // Each further value of a very large matrix is costly, and serves eckart_young alone.
    if (!has_whole_spectrum(shape)) rank = std::min(rank, k > 0 ? 2 * k + 20 : 100);
    vectors = std::max(vectors, k > 0 ? k : rank);
    if (takes_reference_scores(arguments)) {
      vectors = std::max(vectors, arguments.choice("distribution") == "ridge_leverage"
                                      ? all
                                      : score_rank(arguments));
    }
    highest = std::max({highest, rank, vectors});
  }
  ReferenceNeeds needs{std::min(vectors, all), std::min(highest + 1, all), std::min(highest, all)};
  if (has_singular_coordinates(shape)) {
    needs.vectors_if_whole =
        std::max<Index>(needs.vectors_if_whole,
                        matrix.known_svd ? arma::accu(matrix.known_svd(1).values > 0) : all);
  }
  return needs;
}

// left.npy and right.npy, and the optional files that let more guarantees apply.
template <typename Scalar>
Approximation<Scalar> read_result(const Answer& answer, const Variant& variant,
                                  const MatrixShape& shape) {
  const Form& form = solver_of(variant).form;
  const Arguments& arguments = variant.arguments;
  Approximation<Scalar> result{.left = answer.matrix<Scalar>("left"),
                               .right = answer.right_factor<Scalar>(shape.cols)};
  if (contains(variant.method->guarantees, "hmt_structural") ||
      contains(variant.method->guarantees, "cut_structural"))
    result.sketch = answer.sketch<Scalar>(shape.cols);
  const bool is_nystrom = solver_of(variant).needs_psd;
  if (is_nystrom && answer.has("sketch"))
    result.extras.add(NystromSketch<Scalar>{answer.sketch<Scalar>(shape.cols)});
  if ((form.columns(arguments) > 0 || is_nystrom) && answer.has("column_indices")) {
    const Indices indices = answer.indices("column_indices", shape.cols);
    result.extras.add(ChosenColumns{indices});
    if (arguments.has("side") && arguments.choice("side") == "column") {
      result.extras.add(Skeletons<Scalar>{.columns = Skeleton<Scalar>{indices, result.right.t()}});
    }
  }
  if (form.rows(arguments) > 0 && answer.has("row_indices"))
    result.extras.add(ChosenRows{answer.indices("row_indices", shape.rows)});
  return result;
}

// A ~ left.npy times right.npy for every method.
template <typename Scalar>
void save_result(const Approximation<Scalar>& result, const std::filesystem::path& folder) {
  save_array<Scalar>(folder, "left", result.left);
  save_array<Scalar>(folder, "right", result.weighted_right().t());
  if (!result.weights.empty()) {
    save_array(folder, "values", result.weights);
    save_array<Scalar>(folder, "right_vectors", result.right);
  }
  result.extras.save(folder);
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
        reference_(reference_of<Scalar>({scored_, matrix.known_svd},
                                        reference_needs(matrix, preparation), preparation)),
        norms_(*a_, preparation.shape),
        shifted_(psd_input(a_, shape_.psd_shift)),
        origin_(preparation.matrix.origin) {
    facts = spectrum_facts({svd_.values.begin(), svd_.values.end()}, reference_.rest, shape_);
    require_finite_norm(Spectrum(facts, shape_).frobenius_norm());
    if (shape_.why_not_psd == "" && !Spectrum(facts, shape_).is_whole())
      add_trace(facts, arma::real(scored_->diagonal()));
    // Centring leaves the blocks attached, and the SVD unknown.
    const auto* blocks = preparation.matrix.attached.find<HostileBlocks>();
    if (blocks != nullptr && matrix.known_svd) {
      facts["hostile_blocks"] = {static_cast<double>(blocks->count)};
      facts["hostile_alpha"] = {blocks->alpha};
    }
    if (reference_.kind != ReferenceKind::kWhole) projection_test_.emplace(*scored_);
    if constexpr (!kIsComplex<Scalar>) prepare_for_real_methods(preparation);
  }

  [[nodiscard]] Measurement run(const TrialRequest& request) const override {
    TrialScoring trial(request, facts);
    supply_scores(trial.arguments, *request.variant.method);
    const Approximation<Scalar> result =
        request.answer != nullptr ? read_result<Scalar>(*request.answer, request.variant, shape_)
                                  : solve(trial);
    charge_reference_scores(trial);
    const Target<Scalar> target{*scored_,
                                shape_,
                                Spectrum(facts, shape_),
                                reference_,
                                projection_test_ ? &*projection_test_ : nullptr,
                                request.variant.coarseness(),
                                &shared_};
    Scoring<Scalar> scoring(trial, target, result);
    if (request.answer != nullptr) require_assumptions(scoring);
    if (!request.save.empty()) save_result(result, request.save);
    return measure(metrics_, scoring);
  }

 private:
  void prepare_for_real_methods(const Preparation& preparation) requires(!kIsComplex<Scalar>) {
    rounded_ = {a_, preparation};
    rounded_shifted_ = shape_.psd_shift > 0 ? Float32Copy(shifted_, preparation) : rounded_;
    std::set<const Solver*> asked;
    for (const Variant* variant : preparation.variants) {
      const Solver& solver = solver_of(*variant);
      if (solver.facts && asked.insert(&solver).second) facts.merge(solver.facts(*scored_));
    }
  }

  Approximation<Scalar> solve(TrialScoring& trial) const {
    const Solver& solver = solver_of(trial.request.variant);
    const bool is_shifted = trial.request.variant.psd_shift(shape_) > 0;
    const RandomStream draws(trial.request.seed);
    const auto counting = [&](const auto& method, const auto& a) {
      Approximation<Scalar> result = trial.timed(method, a, draws);
      trial.cost = a.cost();
      return result;
    };
    if constexpr (!kIsComplex<Scalar>) {
      if (solver.from_origin) return trial.timed(solver.from_origin, origin_, draws);
      if (asks_for_float32(trial.arguments))
        return counting(solver.single,
                        CountingOperator<float>((is_shifted ? rounded_shifted_ : rounded_).get()));
    }
    return counting(std::get<const Solve<Scalar>&>(std::tie(solver.real, solver.complex)),
                    is_shifted ? CountingOperator<Scalar>(*shifted_) : norms_.counting(trial));
  }

  void supply_scores(Arguments& arguments, const Declaration& method) const {
    weights_.supply(arguments);
    if (!takes_reference_scores(arguments)) return;
    const DistributionKind kind = arguments.choice("distribution", distributions());
    const Index k = score_rank(arguments);
    SvdFactors<Scalar> svd =
        kind == DistributionKind::kRidgeLeverage ? svd_ : leading_triplets(svd_, k);
    supply_weights(arguments, "weights", weights_from_svd(kind, svd, k));
    if (find_named(method.parameters, "row_weights") != nullptr) {
      svd.left.swap(svd.right);
      supply_weights(arguments, "row_weights", weights_from_svd(kind, svd, k));
    }
  }

  WeightFiles weights_;
  std::shared_ptr<const Operator<Scalar>> a_;
  std::shared_ptr<const Operator<Scalar>> scored_;
  MatrixShape shape_;
  std::vector<Metric> metrics_ = metrics();
  Reference<Scalar> reference_;
  const SvdFactors<Scalar>& svd_ = reference_.svd;
  SharedNorms<Scalar> norms_;
  std::shared_ptr<const Operator<Scalar>> shifted_;
  Extras origin_;
  Float32Copy rounded_;
  Float32Copy rounded_shifted_;
  SharedProducts shared_{shape_.entries() > 1 << 16};
  std::optional<ProjectionTest<Scalar>> projection_test_;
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
