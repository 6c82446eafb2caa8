#include "sketchlab/experiments/advice/simulation.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/low_rank/block_krylov.h"
#include "sketchlab/algorithms/operators/counting_operator.h"
#include "sketchlab/algorithms/threads/loops.h"
#include "sketchlab/experiments/advice/spectrum_model.h"

namespace sketchlab::advice {
namespace {

// Other seeds than those with which a user would check the advice.
constexpr std::uint64_t kFirstSeed = 1'000'000'001;

template <typename Scalar>
Matrix<Scalar> scale_rows(Matrix<Scalar> x, const arma::vec& factors) {
  for (Index j = 0; j < x.n_cols; ++j) {
    Scalar* column = x.colptr(j);
    for (Index i = 0; i < x.n_rows; ++i) column[i] *= factors[i];
  }
  return x;
}

// A level catches as much of a sketch as all the values that it stands for.
template <typename Scalar>
class LevelOperator final : public Operator<Scalar> {
 public:
  explicit LevelOperator(const Levels& levels)
      : Operator<Scalar>(levels.values.n_elem, levels.values.n_elem), levels_(levels) {}

 private:
  Matrix<Scalar> do_multiply(const Matrix<Scalar>& x) const override {
    return scale_rows(x, levels_.values);
  }
  Matrix<Scalar> do_multiply_adjoint(const Matrix<Scalar>& x) const override {
    return do_multiply(x);
  }
  Matrix<Scalar> do_multiply_sketch(const Sketch<Scalar>& s) const override {
    return scale_rows(Operator<Scalar>::do_multiply_sketch(s), arma::sqrt(levels_.counts));
  }

  const Levels& levels_;
};

// E^* E = Sigma^2 - C C^*, with C = V S of the result. By Haynsworth's inertia formula it has no
// eigenvalue above t^2 just if I - C^* D^-1 C has as many negative ones as D = Sigma^2 - t^2 has
// positive ones.
template <typename Scalar>
bool has_norm_below(double t, const arma::vec& values, const Matrix<Scalar>& c) {
  const arma::vec d = (values - t) % (values + t);
  if (!arma::all(d)) return has_norm_below(t * (1 + 1e-12), values, c);
  const arma::vec eigenvalues =
      hermitian_eigenpairs(adjoint_product(c, scale_rows(c, 1 / d)), false).values;
  return arma::accu(eigenvalues > 1) >= arma::accu(d > 0);
}

// By bisection on the logarithm of its excess over 1, to 1% of that.
template <typename Scalar>
double spectral_ratio(const SvdFactors<Scalar>& svd, const Levels& levels, double within) {
  const Matrix<Scalar> c = scale_columns(svd.right, svd.values);
  const bool is_within = has_norm_below(within, levels.values, c);
  double low = is_within ? std::min(1e-7, (within - 1) / 2) : within - 1;
  double high = is_within ? within - 1 : levels.values[0];
  while (high > 1.01 * low) {
    const double middle = std::sqrt(low * high);
    (has_norm_below(1 + middle, levels.values, c) ? high : low) = middle;
  }
  return 1 + high;
}

// ||E||_F^2 = ||A||_F^2 less the squares of the result's values.
double frobenius_ratio(const arma::vec& found, const Levels& levels) {
  const Index k = found.n_elem;
  const arma::vec squares = arma::square(levels.values) % levels.counts;
  const double missed = arma::accu(squares.head(k) - arma::square(found));
  return std::sqrt(1 + std::max(missed, 0.0) / arma::accu(squares.tail(squares.n_elem - k)));
}

template <typename Scalar>
std::pair<double, OperatorCost> run_once(const Levels& levels, const Goal& goal,
                                         const Setting& setting, std::uint64_t seed) {
  const LevelOperator<Scalar> diagonal(levels);
  const CountingOperator<Scalar> a(diagonal);
  const RandomStream stream(seed);
  const SvdFactors<Scalar> svd =
      setting.is_krylov
          ? static_cast<SvdFactors<Scalar>>(
                block_krylov(a, {goal.rank, setting.p, setting.q}, stream))
          : static_cast<SvdFactors<Scalar>>(rsvd(a, {goal.rank, setting.p, setting.q}, stream));
  return {goal.norm == Norm::kSpectral ? spectral_ratio(svd, levels, goal.within)
                                       : frobenius_ratio(svd.values, levels),
          a.cost()};
}

}  // namespace

// A value far above the rest is found all but exactly, however large it is. With those lowered, the
// squares in both norms keep their digits.
Simulation::Simulation(const arma::vec& values, const Goal& goal, bool is_complex)
    : values_(values / values[goal.rank]), goal_(goal), is_complex_(is_complex) {
  values_.clamp(0, 300 * arma::norm(values_.tail(order() - goal.rank)));
  values_.clean(1e-100);  // subnormal numbers are slow
}

const Runs& Simulation::runs(const Setting& setting, std::size_t count) {
  Runs& runs = runs_[setting];
  const std::size_t done = runs.ratios.size();
  if (done >= count) return runs;
  const Index width = goal_.rank + setting.p;
  const Index basis = setting.is_krylov ? (setting.q + 1) * width : width;
  const Levels levels = condensed(values_, std::max<Index>({1000, 32 * width, 4 * basis}));
  runs.ratios.resize(count);
  parallel_for(count - done, [&](std::size_t i) {
    const auto [ratio, cost] =
        (is_complex_ ? run_once<Complex> : run_once<double>)(levels, goal_, setting,
                                                             kFirstSeed + done + i);
    runs.ratios[done + i] = ratio;
    if (done + i > 0) return;
    runs.matvecs = cost.matvecs;
    runs.passes = cost.passes;
  });
  return runs;
}

}  // namespace sketchlab::advice
