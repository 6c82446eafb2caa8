#include "sketchlab/algorithms/trace/lanczos_quadrature.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/target_rank.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {
namespace {

// One probe's Lanczos process, with full reorthogonalisation. It is told each product.
class LanczosProcess {
 public:
  LanczosProcess(arma::vec probe, Index steps)
      : basis_(probe.n_elem, std::min(steps, probe.n_elem), arma::fill::none) {
    steps_.weight = std::pow(normalize(probe), 2);
    basis_.col(0) = probe;
    is_running_ = steps_.weight > 0;
  }

  [[nodiscard]] bool is_running() const { return is_running_; }
  [[nodiscard]] const LanczosSteps& steps() const { return steps_; }
  [[nodiscard]] arma::vec current() const { return basis_.col(steps_.diagonal.size()); }

  void advance(const arma::vec& image) {
    steps_.diagonal.push_back(arma::dot(current(), image));
    norm_ = std::max(norm_, frobenius_norm(image));
    const Index done = steps_.diagonal.size();
    is_running_ = done < basis_.n_cols;
    if (!is_running_) return;
    arma::vec next = project_out<double>(leading_columns_view(basis_, done), image);
    const double coupling = normalize(next);
    is_running_ = coupling > 8 * kEpsilon * norm_;
    steps_.off_diagonal.push_back(coupling);
    basis_.col(done) = next;
  }

 private:
  arma::mat basis_;
  LanczosSteps steps_;
  double norm_ = 0;  // the most that has been seen of ||A||
  bool is_running_;
};

}  // namespace

arma::vec apply_function(SpectralFunction function, const arma::vec& eigenvalues) {
  arma::vec values = eigenvalues;
  for (double& x : values) {
    switch (function) {
      case SpectralFunction::kLog:
        x = std::log(x);
        break;
      case SpectralFunction::kInverse:
        x = x > 0 ? 1 / x : HUGE_VAL;
        break;
      case SpectralFunction::kSqrt:
        x = std::sqrt(std::max(x, 0.0));
        break;
      case SpectralFunction::kExp:
        x = std::exp(x);
        break;
    }
  }
  return values;
}

double LanczosSteps::quadrature(SpectralFunction function, Index steps) const {
  const Index order = std::min<Index>(steps, diagonal.size());
  if (order == 0) return 0;
  arma::mat t(order, order, arma::fill::zeros);
  for (Index i = 0; i < order; ++i) {
    t(i, i) = diagonal[i];
    if (i > 0) t(i, i - 1) = t(i - 1, i) = off_diagonal[i - 1];
  }
  const Eigenpairs<double> rule = hermitian_eigenpairs(t);
  const arma::vec values = apply_function(function, rule.values);
  const bool is_negative = rule.values.front() < -1e-3 * std::abs(rule.values.back());
  if (!values.is_finite() || (is_negative && function == SpectralFunction::kSqrt)) {
    throw NumericalError(
        "the function is not finite on the spectrum, which reaches from {:.3g} to {:.3g}",
        rule.values.front(), rule.values.back());
  }
  return weight * arma::dot(arma::square(rule.vectors.row(0)), values);
}

LanczosQuadratureResult lanczos_quadrature(const Operator<double>& a,
                                           const LanczosQuadratureOptions& options,
                                           const RandomStream& stream) {
  require_square(a);
  require_positive(options.steps, "the number of steps");
  if (options.samples < options.steps)
    throw InvalidArgument("{} steps need as many samples, got {}", options.steps, options.samples);
  const Index count = options.samples / options.steps;
  LanczosQuadratureResult result{.sketch =
                                     draw_sketch<double>(options.sketch, count, a.cols(), stream)};
  const arma::mat probes = result.sketch->test_matrix();
  std::vector<LanczosProcess> processes;
  for (Index j = 0; j < count; ++j) processes.emplace_back(probes.col(j), options.steps);

  // All probes share each pass.
  for (std::vector<LanczosProcess*> running;; running.clear()) {
    for (LanczosProcess& process : processes) {
      if (process.is_running()) running.push_back(&process);
    }
    if (running.empty()) break;
    arma::mat block(a.cols(), running.size());
    for (Index j = 0; j < block.n_cols; ++j) block.col(j) = running[j]->current();
    block = a.multiply(block);
    parallel_for(block.n_cols, [&](Index j) { running[j]->advance(block.col(j)); });
  }
  for (const LanczosProcess& process : processes) {
    result.estimate +=
        result.probes.emplace_back(process.steps()).quadrature(options.function, options.steps);
  }
  return result;
}

}  // namespace sketchlab
