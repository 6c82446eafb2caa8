#include "sketchlab/tests/planted/planted_tasks.h"

#include "sketchlab/algorithms/least_squares/solvers.h"
#include "sketchlab/experiments/tasks/eigen/eigen_task.h"
#include "sketchlab/experiments/tasks/embedding/embedding_task.h"
#include "sketchlab/experiments/tasks/frequency/frequency_task.h"
#include "sketchlab/experiments/tasks/kernel_sum/kernel_sum_task.h"
#include "sketchlab/experiments/tasks/least_squares/least_squares_task.h"
#include "sketchlab/experiments/tasks/leverage/leverage_task.h"
#include "sketchlab/experiments/tasks/linear_system/linear_system_task.h"
#include "sketchlab/experiments/tasks/product/product_task.h"
#include "sketchlab/experiments/tasks/trace/trace_task.h"

namespace sketchlab {
namespace {

// Plants copies of one sound method, each with a fault before or after its solver.
template <typename Solver>
class Planter {
 public:
  Planter(Registry& registry, const std::string& task, const std::string& method)
      : registry_(registry),
        task_(task),
        sound_(dynamic_cast<const MethodOf<Solver>&>(
            *find_named(find_named(registry.tasks, task)->methods, method))) {}

  template <typename Spoil>
  Planter& spoiling(const std::string& name, const Spoil& spoil) {
    return add(name, [solve = solver(), spoil](const auto& input, const Arguments& arguments,
                                               const RandomStream& stream) {
      auto result = solve(input, arguments, stream);
      spoil(result);
      return result;
    });
  }

  Planter& scaling(const std::string& name, const std::string& parameter, double factor) {
    return add(name, [=, solve = solver()](const auto& input, Arguments arguments,
                                           const RandomStream& stream) {
      std::ranges::find(arguments.entries, parameter, &Argument::name)->value =
          static_cast<std::int64_t>(std::max(1.0, factor * arguments.real(parameter)));
      return solve(input, arguments, stream);
    });
  }

  Planter& add(const std::string& name, const Solver& solver) {
    MethodOf<Solver> broken = sound_;
    broken.name = name;
    broken.guarantees = names_of(find_named(registry_.tasks, task_)->guarantees_of(sound_));
    broken.solver = solver;
    registry_.add_method(task_, broken);
    return *this;
  }

 private:
  [[nodiscard]] Solver solver() const { return sound_.solver; }

  Registry& registry_;
  std::string task_;
  MethodOf<Solver> sound_;
};

least_squares::Fit by_normal_equations(const least_squares::Observed& data, const Arguments&,
                                       const RandomStream&) {
  const arma::mat x = data.x.to_dense();
  return {.solution = dense_solve<double>(x.t() * x, x.t() * data.y, 0, 1), .iterations = 0};
}

}  // namespace

void plant_in_other_tasks(Registry& registry) {
  Planter<products::Solver>(registry, "product", "sampled_product")
      .spoiling("unscaled",
                [](SampledProductResult& result) {
                  result.left.each_row() /= arma::square(result.sample.scales).t();
                })
      .scaling("half_the_terms", "samples", 0.5)
      .scaling("twice_the_terms", "samples", 2);
  Planter<products::Solver>(registry, "product", "sketched_product")
      .scaling("half_the_sketch", "samples", 0.5);
  Planter<least_squares::Solver>(registry, "least_squares", "sketch_solve")
      .scaling("fewer_rows", "samples", 0.7)
      .scaling("more_rows", "samples", 2)
      .spoiling("shrunk", [](least_squares::Fit& fit) { fit.solution *= 0.5; });
  Planter<least_squares::Solver>(registry, "least_squares", "sketch_precondition")
      .add("normal_equations", by_normal_equations);
  Planter<embedding::Solver>(registry, "embedding", "project")
      .spoiling("stretched", [](arma::mat& points) { points *= 1.2; });
  Planter<leverage::Solver>(registry, "leverage", "fast")
      .spoiling("unsquared",
                [](FastLeverageResult& result) { result.scores = arma::sqrt(result.scores); })
      .spoiling("halved", [](FastLeverageResult& result) { result.scores /= 2; });
  Planter<eigen::Solver>(registry, "eigen", "power").scaling("one_power_step", "iterations", 0);
  Planter<eigen::Solver>(registry, "eigen", "lanczos").scaling("one_lanczos_step", "iterations", 0);
  // As when one of the kept entries is lost after the last step.
  Planter<eigen::Solver>(registry, "eigen", "truncated_power")
      .spoiling("stumbling_power", [](arma::vec& x) { x[arma::uvec(arma::find(x)).front()] = 0; });
  Planter<frequency::Solver>(registry, "frequency", "count_sketch")
      .scaling("half_the_width", "width", 0.5)
      .scaling("one_row", "depth", 0);
  Planter<trace::Solver>(registry, "trace", "hutchinson")
      .scaling("half_the_probes", "samples", 0.5)
      .spoiling("biased", [](trace::Estimate& estimate) { estimate.value *= 1.05; });
  const auto to_single = [](arma::vec& x) {
    x = arma::conv_to<arma::vec>::from(arma::conv_to<arma::fvec>::from(x));
  };
  // The sound method, with a tolerance that is that many times the one asked for.
  const auto looser = [&]<typename Solver>(const char* task, const char* method, double factor) {
    const Method& sound = *find_named(find_named(registry.tasks, task)->methods, method);
    return Solver([solve = Variant{&sound}.solver<Solver>(), factor](
                      const auto& input, Arguments arguments, const RandomStream& stream) {
      std::ranges::find(arguments.entries, "tolerance", &Argument::name)->value =
          factor * arguments.real("tolerance");
      return solve(input, arguments, stream);
    });
  };
  Planter<kernel_sum::Solver>(registry, "kernel_sum", "svd_fmm")
      .add("coarse_grids", looser.operator()<kernel_sum::Solver>("kernel_sum", "svd_fmm", 1e8));
  Planter<kernel_sum::Solver>(registry, "kernel_sum", "skeleton")
      .spoiling("sums_in_single", [=](kernel_sum::Sums& sums) { to_single(sums.potentials); });
  Planter<linear_system::Solver>(registry, "linear_system", "exact")
      .spoiling("exact_in_single", [=](linear_system::Solution& found) { to_single(found.x); });
  Planter<linear_system::Solver>(registry, "linear_system", "skeleton_solve")
      .add("loose_skeletons",
           looser.operator()<linear_system::Solver>("linear_system", "skeleton_solve", 2))
      .spoiling("off_by_one_in_n", [](linear_system::Solution& found) {
        found.x *= 1 + 1 / static_cast<double>(found.x.n_elem - 1);
      });
}

}  // namespace sketchlab
