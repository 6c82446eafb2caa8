#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/experiments/tasks/distribution_parameters.h"
#include "sketchlab/experiments/tasks/product/exact_product.h"
#include "sketchlab/experiments/tasks/product/term_law.h"
#include "sketchlab/experiments/tasks/reference.h"
#include "sketchlab/experiments/tasks/supplied_weights.h"
#include "sketchlab/experiments/tasks/trial_tools.h"

namespace sketchlab::products {
namespace {

constexpr double kMostSavedEntries = 1 << 27;

double checked_norm_product(const Terms& terms) {
  const long double norms = static_cast<long double>(frobenius_norm<double>(terms.column_norms)) *
                            frobenius_norm<double>(terms.row_norms);
  require_in_range(norms, "||A||_F ||B||_F");
  return static_cast<double>(norms);
}

// Cells with one key share their probabilities. It is empty if each trial has its own, or none.
std::string law_key(const Arguments& arguments) {
  if (!arguments.has("distribution") || arguments.has("sketch")) return "";
  std::string key = arguments.has("weights") ? arguments.file("weights").string() : "";
  for (const char* name : {"distribution", "mix", "k", "scores"}) {
    if (arguments.has(name)) key += '\n' + to_text(arguments.at(name));
  }
  return key;
}

class ProductProblem final : public Problem {
 public:
  explicit ProductProblem(const Preparation& preparation)
      : a_(real_matrix(preparation.matrix).a),
        b_(preparation.matrix.right),
        metrics_(preparation.metrics),
        weights_(preparation.variants),
        terms_{{*a_, *b_}, a_->column_norms(), b_->row_norms()},
        norms_(checked_norm_product(terms_)),
        rounding_(product_rounding(preparation.shape, norms_)),
        exact_(*a_, *b_, kEpsilon * norms_) {
    terms_.product_norm = exact_.frobenius_norm();
    const arma::vec sizes = terms_.column_norms % terms_.row_norms;
    facts_ = {{"frobenius_norm", {frobenius_norm<double>(terms_.column_norms)}},
              {"right_frobenius", {frobenius_norm<double>(terms_.row_norms)}},
              {"product_frobenius", {exact_.frobenius_norm()}},
              {"product_spectral", {exact_.spectral_norm()}},
              {"term_sum", {arma::accu(sizes)}},
              {"term_norm", {frobenius_norm<double>(sizes)}}};
    for (const Variant* variant : preparation.variants) {
      if (takes_reference_scores(variant->arguments) && svd_.values.is_empty()) {
        svd_ = reference_svd(real_matrix(preparation.matrix), preparation.shape.shorter_side(),
                             preparation);
      }
      const std::string key = law_key(variant->arguments);
      if (key.empty() || laws_.contains(key)) continue;
      laws_[key] = law_of(
          term_probabilities(*a_, *b_, sampling_options(arguments_of(*variant)), RandomStream(0)));
    }
  }

  [[nodiscard]] const Facts& facts() const override { return facts_; }

  [[nodiscard]] Measurement run(const Variant& variant, std::uint64_t seed,
                                const std::filesystem::path& save) const override {
    const CountingOperator<double> a(*a_);
    const CountingOperator<double> b(*b_);
    Measurement measurement;
    const SampledProductResult result =
        timed_solve(std::any_cast<const Solver&>(variant.method->solver), Factors{a, b},
                    arguments_of(variant), seed, measurement);
    require_result(result.left, a.rows(), result.left.n_cols, "the left factor");
    require_result(result.right, b.cols(), result.left.n_cols, "the right factor");
    record_cost({(a.cost().passes + b.cost().passes) / 2, a.cost().matvecs + b.cost().matvecs},
                measurement);
    charge_reference_scores(variant.arguments, measurement);

    record_errors("frobenius", exact_.frobenius_error(result), exact_.frobenius_norm(),
                  measurement);
    if (wants("spectral_error") || wants("spectral_scaled") || wants("spectral_relative")) {
      record_errors("spectral",
                    exact_.spectral_error(result, RandomStream(seed, Purpose::kScoring)),
                    exact_.spectral_norm(), measurement);
    }
    if (const auto law = laws_.find(law_key(variant.arguments)); law != laws_.end()) {
      record_law(law->second, variant.arguments.real("samples"), measurement);
    } else if (!result.probabilities.is_empty()) {
      record_law(law_of(result.probabilities), variant.arguments.real("samples"), measurement);
    }
    if (!save.empty()) save_result(result, save);
    return measurement;
  }

 private:
  [[nodiscard]] bool wants(const std::string& metric) const {
    return std::ranges::count(metrics_, metric) > 0;
  }

  [[nodiscard]] Arguments arguments_of(const Variant& variant) const {
    Arguments arguments = weights_.arguments_of(variant);
    if (takes_reference_scores(arguments)) {
      supply_weights(arguments, "weights",
                     weights_from_svd(arguments.choice("distribution", distributions()), svd_,
                                      arguments.count("k")));
    }
    return arguments;
  }

  [[nodiscard]] std::optional<TermLaw> law_of(const arma::vec& probabilities) const {
    return term_law(terms_, probabilities, wants("bernstein_bound"));
  }

  void record_errors(const std::string& norm, double error, double exact,
                     Measurement& measurement) const {
    measurement.values[norm + "_error"] = error;
    record_if_finite(norm + "_scaled", error / norms_, measurement);
    if (exact_.frobenius_norm() > rounding_) measurement.values[norm + "_relative"] = error / exact;
  }

  void record_law(const std::optional<TermLaw>& law, double c, Measurement& measurement) const {
    if (!law) return;
    const double log_size = std::log(static_cast<double>(a_->rows() + b_->cols()));
    record_if_finite("predicted_error", law->deviation / std::sqrt(c), measurement);
    record_if_finite("predicted_variation", std::sqrt(2 + law->kurtosis / c), measurement);
    record_if_finite("beta", law->beta, measurement);
    record_if_finite(
        "bernstein_bound",
        law->moment_root * std::sqrt(2 * log_size / c) + 2 * law->largest * log_size / (3 * c),
        measurement);
  }

  void save_result(const SampledProductResult& result, const std::filesystem::path& save) const {
    save_array(save, "left", result.left);
    save_array(save, "right", result.right.t());
    if (static_cast<double>(b_->rows()) * static_cast<double>(b_->cols()) <= kMostSavedEntries) {
      save_array(save, "right_matrix", b_->to_dense());
    }
    if (result.probabilities.is_empty()) return;
    save_indices(save, "column_indices", result.sample.indices);
    save_array(save, "column_scales", result.sample.scales);
    save_array(save, "probabilities", result.probabilities);
  }

  std::shared_ptr<const Operator<double>> a_;
  std::shared_ptr<const Operator<double>> b_;
  std::vector<std::string> metrics_;
  WeightFiles weights_;
  Terms terms_;
  double norms_;
  double rounding_;
  ExactProduct exact_;
  Facts facts_;
  SvdFactors<double> svd_;  // of A, if any cell takes scores from it
  std::map<std::string, std::optional<TermLaw>> laws_;
};

}  // namespace

std::unique_ptr<Problem> prepare(const Preparation& preparation) {
  return std::make_unique<ProductProblem>(preparation);
}

}  // namespace sketchlab::products
