#include "sketchlab/tests/planted/planted_bugs.h"

#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/least_squares/solvers.h"
#include "sketchlab/algorithms/operators/implicit_operator.h"
#include "sketchlab/experiments/methods/parameters.h"
#include "sketchlab/experiments/tasks/eigen/eigen_task.h"
#include "sketchlab/experiments/tasks/embedding/embedding_task.h"
#include "sketchlab/experiments/tasks/frequency/frequency_task.h"
#include "sketchlab/experiments/tasks/least_squares/least_squares_task.h"
#include "sketchlab/experiments/tasks/low_rank/solver.h"
#include "sketchlab/experiments/tasks/product/product_task.h"
#include "sketchlab/experiments/tasks/trace/trace_task.h"

namespace sketchlab {
namespace {

using Bug = std::function<void(Registry&)>;
using Stream = RandomStream;

// `broken` gets the sound solver before that one's own arguments.
template <typename Solver, typename Broken>
Bug bug_in(const std::string& task, const std::string& method, const Broken& broken) {
  return [=](Registry& registry) {
    Methods& methods = std::ranges::find(registry.tasks, task, &Task::name)->methods;
    auto& entry = *std::ranges::find(methods, method, &Method::name);
    const auto changed =
        std::make_shared<MethodOf<Solver>>(dynamic_cast<const MethodOf<Solver>&>(*entry));
    entry = changed;
    Solver& solver = changed->solver;
    if constexpr (std::is_same_v<Solver, low_rank::Solver>) {
      solver.real = std::bind_front(broken, solver.real);
    } else {
      solver = std::bind_front(broken, solver);
    }
  };
}

// Where the cell has that parameter, the solver sees change(value).
template <typename Solver, typename Change>
Bug misreads(const std::string& task, const std::string& method, const std::string& parameter,
             const Change& change) {
  return bug_in<Solver>(
      task, method,
      [=](const auto& sound, const auto& input, Arguments arguments, const Stream& stream) {
        for (Argument& argument : arguments.entries) {
          if (argument.name == parameter) argument.value = change(argument.value);
        }
        return sound(input, arguments, stream);
      });
}

auto always(const Value& value) {
  return [value](const Value&) { return value; };
}

auto less_by(std::int64_t amount) {
  return [amount](const Value& value) {
    return std::max<std::int64_t>(0, std::get<std::int64_t>(value) - amount);
  };
}

low_rank::Approximation<double> with_repeated_column(const low_rank::Solve<double>& sound,
                                                     const Operator<double>& a,
                                                     const Arguments& arguments,
                                                     const Stream& stream) {
  low_rank::Approximation<double> result = sound(a, arguments, stream);
  if (arguments.choice("sketch") != "gaussian") return result;
  arma::mat omega = result.sketch->test_matrix();
  omega.tail_cols(1) = omega.col(0);
  const arma::mat q = range_basis(a.multiply(omega));
  return {.left = q, .right = a.multiply_adjoint(q)};
}

arma::mat with_unsigned_entries(const embedding::Solver& /*sound*/, const Operator<double>& points,
                                const Arguments& arguments, const Stream& stream) {
  const auto sketch = draw_sketch<double>(sketch_options(arguments), arguments.count("samples"),
                                          points.cols(), stream);
  return points.multiply(arma::abs(sketch->test_matrix()));
}

low_rank::Approximation<double> in_single_precision(const low_rank::Solve<double>& sound,
                                                    const Operator<double>& a,
                                                    const Arguments& arguments,
                                                    const Stream& stream) {
  const auto rounded = [](const arma::mat& x) {
    return arma::conv_to<arma::mat>::from(arma::conv_to<arma::fmat>::from(x));
  };
  const ImplicitOperator<double> coarse(
      a.rows(), a.cols(), [&](const arma::mat& x) { return rounded(a.multiply(x)); },
      [&](const arma::mat& x) { return rounded(a.multiply_adjoint(x)); });
  return sound(coarse, arguments, stream);
}

// Draws by `drawn` of the intended probabilities, and divides each term by `divisor` of both.
Bug faulty_sampling(const std::function<arma::vec(const arma::vec&)>& drawn,
                    const std::function<arma::vec(const arma::vec&, const arma::vec&)>& divisor) {
  return bug_in<products::Solver>(
      "product", "sampled_product",
      [=](const auto& sound, const products::Factors& factors, const Arguments& arguments,
          const Stream& stream) {
        const arma::vec intended = sound(factors, arguments, stream).probabilities;
        SampledProductResult result =
            sampled_product(factors.a, factors.b,
                            {arguments.count("samples"),
                             {.kind = DistributionKind::kGiven, .weights = drawn(intended)}},
                            stream);
        const arma::vec factor = result.probabilities / divisor(intended, result.probabilities);
        result.left.each_row() %= factor(result.sample.indices).t();
        return result;
      });
}

// As when a random word is reduced by a remainder: the first half is twice as likely.
arma::vec favour_the_first(arma::vec p) {
  p.head(p.n_elem / 2) *= 2;
  return p;
}

least_squares::Fit with_normal_equations(const least_squares::Solver& /*sound*/,
                                         const least_squares::Observed& data,
                                         const Arguments& arguments, const Stream& /*stream*/) {
  const arma::mat x = data.x.to_dense();
  const arma::mat gram = x.t() * x + arguments.real("lambda") * arma::eye(x.n_cols, x.n_cols);
  return {.solution = dense_solve<double>(gram, x.t() * data.y, 0, 1), .iterations = 0};
}

frequency::Frequencies with_mean_of_rows(const frequency::Solver& sound, const Operator<double>& x,
                                         const Arguments& arguments, const Stream& stream) {
  frequency::Frequencies found = sound(x, arguments, stream);
  found.estimates.zeros();
  for (Index item = 0; item < found.estimates.n_elem; ++item) {
    for (Index row = 0; row < arguments.count("depth"); ++row) {
      found.estimates[item] += found.sketch->row_estimate(row, item) / arguments.real("depth");
    }
  }
  return found;
}

double with_probes_reused(const trace::Solver& /*sound*/, const Operator<double>& a,
                          const Arguments& arguments, const Stream& stream) {
  const Index third = arguments.count("samples") / 3;
  const arma::mat probes = gaussian_matrix<double>(a.cols(), third, stream) / std::sqrt(third);
  const arma::mat q = range_basis(a.multiply(probes));
  const arma::mat both = arma::join_rows(q, probes - q * (q.t() * probes));
  return arma::dot(both, a.multiply(both));
}

// `broken` replaces the sound solver in that share of the trials, which their seeds pick.
template <typename Solver, typename Broken>
Bug rare_bug_in(const std::string& task, const std::string& method, double rate,
                const Broken& broken) {
  return bug_in<Solver>(
      task, method,
      [=](const auto& sound, const auto& input, const Arguments& arguments, const Stream& stream) {
        const bool strikes = RandomSequence(stream.child(1000)).uniform() < rate;
        return strikes ? broken(sound, input, arguments, stream) : sound(input, arguments, stream);
      });
}

// As when another thread overwrites a vector: the last term of the SVD is lost.
low_rank::Approximation<double> with_last_term_lost(const low_rank::Solve<double>& sound,
                                                    const Operator<double>& a,
                                                    const Arguments& arguments,
                                                    const Stream& stream) {
  low_rank::Approximation<double> result = sound(a, arguments, stream);
  result.weights.back() = 0;
  return result;
}

least_squares::Fit with_early_stop(const least_squares::Solver& sound,
                                   const least_squares::Observed& data, Arguments arguments,
                                   const Stream& stream) {
  std::ranges::find(arguments.entries, "max_iterations", &Argument::name)->value = std::int64_t{3};
  return sound(data, arguments, stream);
}

// As when a buffer is not cleared: a fifth of the terms are added twice.
SampledProductResult with_terms_added_twice(const products::Solver& sound,
                                            const products::Factors& factors,
                                            const Arguments& arguments, const Stream& stream) {
  SampledProductResult result = sound(factors, arguments, stream);
  result.left.head_cols(result.left.n_cols / 5) *= 2;
  return result;
}

// As when a hash function is seeded badly: three quarters of the counters are never used.
frequency::Frequencies with_unused_counters(const frequency::Solver& sound,
                                            const Operator<double>& x, Arguments arguments,
                                            const Stream& stream) {
  std::get<std::int64_t>(std::ranges::find(arguments.entries, "width", &Argument::name)->value) /=
      4;
  return sound(x, arguments, stream);
}

}  // namespace

void plant_rare_bug(Registry& registry, const std::string& name, double rate) {
  const std::vector<Named<Bug>> bugs{
      Named<Bug>{"last_term_lost",
                 rare_bug_in<low_rank::Solver>("low_rank", "rsvd", rate, with_last_term_lost)},
      Named<Bug>{"early_stop", rare_bug_in<least_squares::Solver>(
                                   "least_squares", "sketch_precondition", rate, with_early_stop)},
      Named<Bug>{"terms_added_twice", rare_bug_in<products::Solver>("product", "sampled_product",
                                                                    rate, with_terms_added_twice)},
      Named<Bug>{"unused_counters", rare_bug_in<frequency::Solver>("frequency", "count_sketch",
                                                                   rate, with_unused_counters)}};
  find_named(bugs, name)->value(registry);
}

void plant_bug(Registry& registry, const std::string& name) {
  using LowRank = low_rank::Solver;
  const auto same = [](const arma::vec& p) { return p; };
  const std::map<std::string, Bug> bugs{
      {"power_step_dropped", misreads<LowRank>("low_rank", "rsvd", "q", less_by(1))},
      {"no_reorthogonalisation",
       misreads<LowRank>("low_rank", "rsvd", "stabilizer", always(std::string("none")))},
      {"oversampling_off_by_3", misreads<LowRank>("low_rank", "rsvd", "p", less_by(3))},
      {"single_precision", bug_in<LowRank>("low_rank", "rsvd", in_single_precision)},
      {"seed_ignored",
       bug_in<LowRank>("low_rank", "rsvd",
                       [](const auto& sound, const auto& a, const Arguments& arguments,
                          const Stream&) { return sound(a, arguments, Stream(0)); })},
      {"srht_without_signs", misreads<LowRank>("low_rank", "range_finder", "signs", always(false))},
      {"repeated_gaussian_column",
       bug_in<LowRank>("low_rank", "range_finder", with_repeated_column)},
      {"greedy_for_strong", misreads<LowRank>("low_rank", "interpolative", "f", always(1e300))},
      {"one_adaptive_round", misreads<LowRank>("low_rank", "adaptive_cx", "rounds", less_by(1))},
      {"no_rescaling", faulty_sampling(same,
                                       [](const arma::vec& p, const arma::vec&) {
                                         return arma::vec(
                                             p.n_elem,
                                             arma::fill::value(1 / static_cast<double>(p.n_elem)));
                                       })},
      {"unsquared_probabilities",
       faulty_sampling([](const arma::vec& p) -> arma::vec { return arma::sqrt(p); },
                       [](const arma::vec&, const arma::vec& drawn) { return drawn; })},
      {"biased_sampler",
       faulty_sampling(favour_the_first, [](const arma::vec& p, const arma::vec&) { return p; })},
      {"ridge_forgotten",
       misreads<least_squares::Solver>("least_squares", "sketch_solve", "lambda", always(0.0))},
      {"normal_equations", bug_in<least_squares::Solver>("least_squares", "sketch_precondition",
                                                         with_normal_equations)},
      {"sketch_loses_its_signs",
       bug_in<embedding::Solver>("embedding", "project", with_unsigned_entries)},
      {"lanczos_step_short", misreads<eigen::Solver>("eigen", "lanczos", "iterations", less_by(1))},
      {"mean_for_median",
       bug_in<frequency::Solver>("frequency", "count_sketch", with_mean_of_rows)},
      {"probes_reused", bug_in<trace::Solver>("trace", "hutch_pp", with_probes_reused)}};
  if (bugs.contains(name)) return bugs.at(name)(registry);
  for (const auto& bug : bugs) std::puts(bug.first.c_str());
  std::exit(2);
}

}  // namespace sketchlab
