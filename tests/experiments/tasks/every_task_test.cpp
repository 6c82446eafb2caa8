// The properties that a method of any task but low_rank is held to by being registered. They are
// stated on its metrics, so they cover the scoring too.
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/algorithms/kernel_sum/planar_kernel.h"
#include "sketchlab/experiments/tasks/registry.h"
#include "sketchlab/generators/synthetic/points.h"
#include "sketchlab/generators/test_matrix.h"
#include "sketchlab/tests/support/matrices.h"
#include "sketchlab/tests/support/operator_forms.h"
#include "sketchlab/tests/support/property.h"
#include "sketchlab/tests/support/variants.h"

namespace sketchlab {
namespace {

using Values = std::map<std::string, double>;
using SharedOperator = std::shared_ptr<const Operator<double>>;
using TaskAndMethod = std::pair<std::string, std::string>;

std::vector<TaskAndMethod> registered_methods() {
  std::vector<TaskAndMethod> all;
  for (const Task& task : builtin_registry().tasks) {
    // The input of the last two is no plain matrix, and pytest covers them.
    if (task.name == "low_rank" || task.name == "kernel_sum" || task.name == "ancestry") continue;
    for (const auto& method : task.methods) all.emplace_back(task.name, method->name);
  }
  return all;
}

// One variant on one random input, which is square and psd where the task needs that.
class Trial {
 public:
  Trial(const Task& task, const Method& method, Settings settings) : task_(task) {
    const bool square =
        contains(std::array{"trace", "diagonal", "eigen", "linear_system"}, task.name);
    // With a sketch that nearly loses rank these stop, or magnify rounding errors in each step.
    const bool needs_embedding =
        task.name == "qr" || method.name == "spir" || method.name == "fossils";
    if (needs_embedding) settings["samples"] = "70";
    const Index rows = any_between(24, 34) + (needs_embedding ? 50 : 0);
    const Index cols = square ? rows : any_between(13, 16);
    seed = any_between(1, 1'000'000);
    matrix = random_matrix(rows, cols, seed);
    matrix(arma::find(arma::abs(matrix) < 0.25)).zeros();
    if (task.name == "eigen" || method.needs_psd) matrix = matrix * matrix.t();
    if (method.name == "lanczos_quadrature") matrix = matrix / 100 + arma::eye(rows, rows);
    if (method.needs_psd && is_system()) settings.insert({{"mu", "20"}, {"max_iterations", "4"}});
    if (method.name == "skeleton_solve") {
      points = random_matrix(2, rows, seed);
      matrix = kernel_block(PlanarKernel::kLog, points, points);
      settings.insert({{"tolerance", "0.01"}, {"leaf_size", "4"}});
    }
    const bool tall_sketch = task.name == "least_squares" || task.name == "leverage";
    if (method.name == "oja") settings["covariance"] = "true";
    settings.insert({{"samples", tall_sketch ? "22" : "9"},
                     {"k", "3"},
                     {"iterations", "3"},
                     {"steps", "3"},
                     {"sparsity", "5"},
                     {"rate", "1e-3"},
                     {"width", "50"}});
    variant = variant_with(method, settings, rows, cols, 1);
    shape = {.rows = rows,
             .cols = cols,
             .why_not_psd = "",
             .why_not_planar = points.is_empty() ? "has no points" : "",
             .has_response = true,
             .right_cols = 7};
    RC_LOG() << variant.arguments.label() << ", " << rows << " x " << cols << ", seed " << seed
             << '\n';
  }

  [[nodiscard]] Values measured_on(const SharedOperator& a, double scale = 1) const {
    TestMatrix input{TypedMatrix<double>{a}};
    input.attached.add(RightHandSide{std::make_shared<DenseOperator<double>>(
        task_.name == "product" ? random_matrix(a->cols(), 7, 3)
                                : arma::mat(scale * random_matrix(a->rows(), 1, 2)))});
    input.origin.add(PointSets{points, points});
    input.origin.add(PlanarKernel::kLog);
    const std::vector<std::string> metrics = names_of(task_.metrics);
    return task_.prepare({input, shape, {&variant}, metrics})->run({variant, seed, metrics}).values;
  }

  // I + A/n does not scale with A, so there the right side scales alone.
  [[nodiscard]] Values measured(double scale = 1) const {
    return measured_on(std::make_shared<DenseOperator<double>>((is_system() ? 1 : scale) * matrix),
                       scale);
  }

  [[nodiscard]] bool is_system() const { return task_.name == "linear_system"; }

  arma::mat matrix;
  arma::mat points;  // if it is a kernel's
  MatrixShape shape;
  Variant variant;
  Index seed = 0;

 private:
  const Task& task_;
};

// LSQR may take a step more or less after other rounding errors.
void require_close(const Values& found, const Values& wanted) {
  RC_ASSERT(found.size() == wanted.size());
  for (const auto& metric : wanted) {
    const std::string& name = metric.first;
    const bool is_cost =
        contains(std::array{"iterations", "passes", "matvecs", "entries_read"}, name);
    if (is_cost && wanted.contains("iterations")) continue;
    RC_LOG() << name << ": " << found.at(name) << " against " << metric.second << '\n';
    RC_ASSERT(std::abs(found.at(name) - metric.second) <= 1e-9 + 1e-7 * std::abs(metric.second));
  }
}

class EveryTask : public testing::TestWithParam<TaskAndMethod> {
 protected:
  template <typename Property>
  void for_all_trials(const Property& property) {
    const Task& task = *find_named(builtin_registry().tasks, GetParam().first);
    const Method& method = *find_named(task.methods, GetParam().second);
    const auto check = [&] {
      for (const Settings& settings : declared_variants(method)) {
        const auto distribution = settings.find("distribution");
        if (distribution != settings.end() && distribution->second == "file") continue;
        property(Trial(task, method, settings));
      }
    };
    with_threads(1, [&] { check_property(check, 4); });
  }
};

TEST_P(EveryTask, LeavesItsInputAndMeasuresWhatItDeclares) {
  const Task& task = *find_named(builtin_registry().tasks, GetParam().first);
  for_all_trials([&](const Trial& trial) {
    const auto a = std::make_shared<DenseOperator<double>>(trial.matrix);
    const Values values = trial.measured_on(a);
    RC_ASSERT(difference(a->matrix(), trial.matrix) == 0);
    for (const Metric& metric : task.metrics) {
      if (metric.shape == Shape::kSeries) continue;
      const auto found = values.find(metric.name);
      const bool fine =
          found == values.end() ? !metric.empty.empty() : std::isfinite(found->second);
      RC_ASSERT(fine);
    }
    for (const auto& value : values) RC_ASSERT(find_named(task.metrics, value.first) != nullptr);
  });
}

TEST_P(EveryTask, DependsOnItsSeedAloneAndOnlyIfItSaysSo) {
  for_all_trials([](Trial trial) {
    const Values first = trial.measured();
    RC_ASSERT(trial.measured() == first);
    const bool is_deterministic =
        trial.variant.method->feasibility(trial.variant.arguments, trial.shape).deterministic;
    bool varies = false;
    for (int other = 0; other < 8 && !varies; ++other) {
      ++trial.seed;
      const Values next = trial.measured();
      // The start of the iteration for a spectral norm comes from the seed too.
      if (is_deterministic) require_close(next, first);
      varies = next != first;
    }
    RC_ASSERT(varies || is_deterministic);
  });
}

// A and y are scaled, and B is not.
TEST_P(EveryTask, ScalesWithItsInput) {
  const std::set<std::string> with_units{
      "frobenius_error", "spectral_error",       "predicted_error",   "bernstein_bound",
      "residual_norm",   "optimal_residual",     "rayleigh_quotient", "trace_error",
      "estimate",        "bernstein_tail_bound", "sparse_optimum",    "diagonal_error",
      "deflated_norm"};
  if (GetParam().second == "lanczos_quadrature") return;  // f(A) has no degree
  for_all_trials([&](const Trial& trial) {
    const Values wanted = trial.measured();
    const Arguments& arguments = trial.variant.arguments;
    const bool squares = arguments.has("covariance") && arguments.flag("covariance");
    for (const double unit : {1e160, 1e-160}) {
      Trial scaled = trial;
      for (Argument& argument : scaled.variant.arguments.entries) {
        if (argument.name == "rate") std::get<double>(argument.value) /= unit;
      }
      Values found = scaled.measured(squares ? std::sqrt(unit) : unit);
      for (auto& metric : found) metric.second /= with_units.contains(metric.first) ? unit : 1;
      require_close(found, wanted);
    }
  });
}

TEST_P(EveryTask, GivesOneResultInEveryStorage) {
  for_all_trials([](const Trial& trial) {
    const Values wanted = trial.measured();
    for (const auto& form : in_every_form(trial.matrix)) {
      require_close(trial.measured_on(form), wanted);
    }
  });
}

INSTANTIATE_TEST_SUITE_P(Registered, EveryTask, testing::ValuesIn(registered_methods()),
                         [](const auto& one) { return one.param.first + "_" + one.param.second; });

}  // namespace
}  // namespace sketchlab
