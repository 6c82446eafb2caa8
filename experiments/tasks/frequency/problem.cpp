#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/experiments/tasks/frequency/frequency_task.h"
#include "sketchlab/experiments/tasks/trial_tools.h"

namespace sketchlab::frequency {
namespace {

double fourth_norm(const arma::vec& x) {
  const double norm = frobenius_norm<double>(x);
  return norm > 0 ? norm * std::sqrt(frobenius_norm<double>(arma::square(x / norm))) : 0;
}

// An entry is heavy if it is as large as the count-th largest. Estimates that tie for the last
// places are filled with light entries first, so that no order of the items flatters a method.
double share_recovered(const arma::vec& sizes, const arma::vec& estimated, Index count) {
  const double least_heavy = sizes[largest_entries(sizes, count).back()];
  const double cut = estimated[largest_entries(estimated, count).back()];
  const Index light = arma::accu((estimated >= cut) % (sizes < least_heavy));
  const Index heavy_above = arma::accu((estimated > cut) % (sizes >= least_heavy));
  return static_cast<double>(std::max(heavy_above, count - std::min(count, light))) /
         static_cast<double>(count);
}

class FrequencyProblem final : public Problem {
 public:
  explicit FrequencyProblem(const Preparation& preparation)
      : a_(real_matrix(preparation.matrix).a),
        x_(arma::vectorise(a_->to_dense())),
        norm_(frobenius_norm<double>(x_)),
        top_(arma::abs(x_).index_max()) {
    require_in_range(norm_, "||x||");
    arma::vec rest = x_;
    rest[top_] = 0;
    facts_ = {{"norm", {norm_}},
              {"largest_entry", {std::abs(x_[top_])}},
              {"fourth_norm", {fourth_norm(x_)}},
              {"rest_norm", {frobenius_norm<double>(rest)}},
              {"rest_fourth_norm", {fourth_norm(rest)}}};
  }

  [[nodiscard]] const Facts& facts() const override { return facts_; }

  [[nodiscard]] Measurement run(const Variant& variant, std::uint64_t seed,
                                const std::filesystem::path& save) const override {
    const CountingOperator<double> a(*a_);
    Measurement measurement;
    const Frequencies found = timed_solve(std::any_cast<const Solver&>(variant.method->solver), a,
                                          variant.arguments, seed, measurement);
    require_result(found.estimates, x_.n_elem, 1, "the vector of estimates");
    record_cost(a.cost(), measurement);
    save_array(save, "x", found.estimates);
    if (found.sketch) save_array(save, "counters", found.sketch->counters());
    if (norm_ == 0) return measurement;

    const arma::vec errors = (found.estimates - x_) / norm_;
    const Index heavy =
        std::min<Index>(variant.arguments.count("heavy_hitters"), arma::accu(x_ != 0));
    auto& values = measurement.values;
    values["max_error"] = arma::abs(errors).max();
    values["rms_error"] = std::sqrt(arma::mean(arma::square(errors)));
    values["heavy_hitters_recovered"] =
        share_recovered(arma::abs(x_), arma::abs(found.estimates), heavy);
    if (found.sketch) {
      values["row_error"] = row_error(*found.sketch, 0, x_.n_elem);
      values["top_row_error"] = row_error(*found.sketch, top_, top_ + 1);
    }
    return measurement;
  }

 private:
  // Over all rows, and the items begin .. end - 1.
  [[nodiscard]] double row_error(const CountSketch& sketch, Index begin, Index end) const {
    const Index depth = sketch.counters().n_cols;
    double squares = 0;
    for (Index row = 0; row < depth; ++row) {
      for (Index item = begin; item < end; ++item) {
        squares += std::pow((sketch.row_estimate(row, item) - x_[item]) / norm_, 2);
      }
    }
    return std::sqrt(squares / static_cast<double>(depth * (end - begin)));
  }

  std::shared_ptr<const Operator<double>> a_;
  arma::vec x_;
  double norm_;
  Index top_;
  Facts facts_;
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<FrequencyProblem>(preparation);
}

}  // namespace sketchlab::frequency
