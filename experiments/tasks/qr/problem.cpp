#include "sketchlab/algorithms/sampling/draw_sample.h"
#include "sketchlab/experiments/tasks/qr/qr_task.h"
#include "sketchlab/support/input_error.h"

namespace sketchlab::qr {
namespace {

template <typename Real>
TallQr<double> in_double(TallQr<Real>& qr) {
  return {widened(std::move(qr.q)), widened(std::move(qr.r)), std::move(qr.pivots),
          widened(std::move(qr.cholesky_factor)), widened(qr.sketch)};
}

// Q and R are left.npy and right.npy, or q.npy and r.npy. The pivots are optional.
TallQr<double> read_factors(const Answer& answer, const Operator<double>& a) {
  const bool is_named = answer.has("q") && !answer.has("left");
  TallQr<double> qr{.q = answer.matrix(is_named ? "q" : "left"),
                    .r = is_named ? answer.matrix("r") : answer.right_factor(a.cols()).t().eval(),
                    .pivots = index_range(0, a.cols()),
                    .sketch = answer.sketch(a.rows())};
  if (!answer.has("column_indices")) return qr;
  qr.pivots = answer.indices("column_indices", a.cols());
  if (qr.pivots.n_elem != a.cols() || distinct_indices(qr.pivots).n_elem != a.cols())
    throw InputError("{} must list each of the {} columns once", answer.called("column_indices"),
                     a.cols());
  return qr;
}

void require_factors(const TallQr<double>& qr, const Operator<double>& a) {
  require_result(qr.q, a.rows(), std::min(qr.q.n_cols, a.cols()), "Q");
  require_result(qr.r, qr.q.n_cols, a.cols(), "R");
  for (Index j = 0; j < qr.r.n_rows; ++j) {
    for (Index i = j + 1; i < qr.r.n_rows; ++i) {
      if (qr.r(i, j) != 0)
        throw InputError("R must be upper triangular, and has {:.3g} in row {}, column {}",
                         qr.r(i, j), i + 1, j + 1);
    }
  }
}

class QrProblem final : public Problem {
 public:
  explicit QrProblem(const Preparation& preparation)
      : a_(real_matrix(preparation.matrix).a),
        svd_(tall_reference(real_matrix(preparation.matrix), preparation)),
        rounded_(a_, preparation) {
    facts = spectrum_facts(svd_.all_values);
    require_in_range(Spectrum(facts, preparation.shape).frobenius_norm(), "||A||_F");
  }

  [[nodiscard]] Measurement run(const TrialRequest& request) const override {
    Scoring trial{{request, facts}, *a_, svd_};
    const CountingOperator<double> a(*a_);
    std::optional<CountingOperator<float>> rounded;
    Input input{a};
    if (asks_for_float32(trial.arguments)) input.rounded = &rounded.emplace(rounded_.get());
    Factors factors =
        trial.solve<Solver>(input, [&](const Answer& answer) { return read_factors(answer, *a_); });
    trial.factors = std::visit([](auto& found) { return in_double(found); }, factors);
    trial.cost = rounded ? rounded->cost() : a.cost();
    require_factors(trial.factors, *a_);
    save_array(request.save, "left", trial.factors.q);
    save_array(request.save, "right", trial.factors.r);
    save_indices(request.save, "column_indices", trial.factors.pivots);
    return measure(metrics_, trial);
  }

 private:
  std::shared_ptr<const Operator<double>> a_;
  TallSvd svd_;
  Float32Copy rounded_;
  std::vector<Metric> metrics_ = metrics();
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<QrProblem>(preparation);
}

}  // namespace sketchlab::qr
