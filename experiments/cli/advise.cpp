#include <nlohmann/json.hpp>

#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/experiments/advice/advice.h"
#include "sketchlab/experiments/cli/matrix_operand.h"
#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/experiments/config/node.h"

namespace sketchlab {
namespace {

using advice::Advice;
using advice::Forecast;
using advice::Goal;

Goal goal_from(const Invocation& invocation) {
  Goal goal{static_cast<Index>(
      invocation.integer("rank", 1, static_cast<std::int64_t>(kLargestDimension)))};
  const auto option = [&](const std::string& name) {
    return scalar_node(invocation.value(name), {"--" + name});
  };
  if (invocation.has("within")) goal.within = as_number(option("within"), "the target");
  if (goal.within < 1) {
    throw InputError(
        "--within {} is out of reach: no approximation of that rank has less than 1 times the "
        "least "
        "error. For 5% more than the least, write 1.05",
        invocation.value("within"));
  }
  if (invocation.has("norm") &&
      as_choice(option("norm"), "norm", {"spectral", "frobenius"}) == "frobenius")
    goal.norm = advice::Norm::kFrobenius;
  return goal;
}

struct Calls {
  std::string config;
  std::string library;
  std::string sklearn;
  std::string why_no_sklearn;
};

Calls calls_for(const Advice& found, Index k, const MatrixShape& shape) {
  const advice::Setting& best = found.best.setting;
  Calls calls{fmt::format("{{method: {}, k: {}, p: {}, q: {}}}", best.method(), k, best.p, best.q),
              fmt::format("sketchlab::{}(a, {{.rank = {}, .oversampling = {}, .power_steps = {}}}, "
                          "sketchlab::RandomStream(1))",
                          best.method(), k, best.p, best.q)};
  if (shape.is_complex) {
    calls.why_no_sklearn = "its randomized_svd is for real matrices";
  } else if (!found.rsvd) {
    calls.why_no_sklearn = "it has only rsvd, which does not meet this target at a like cost";
  } else {
    // By default it does not orthogonalise in up to two steps, which loses small singular values.
    calls.sklearn = fmt::format(
        R"(randomized_svd(a, n_components={}, n_oversamples={}, n_iter={}, power_iteration_normalizer="QR"))",
        k, found.rsvd->p, found.rsvd->q);
  }
  return calls;
}

const char* norm_name(const Goal& goal) {
  return goal.norm == advice::Norm::kSpectral ? "spectral" : "frobenius";
}

nlohmann::ordered_json forecast_json(const Forecast& forecast) {
  return {{"method", forecast.setting.method()},
          {"p", forecast.setting.p},
          {"q", forecast.setting.q},
          {"matvecs", forecast.matvecs},
          {"passes", forecast.passes},
          {"median_ratio", forecast.ratios.median},
          {"q95_ratio", forecast.ratios.q95},
          {"simulated_runs", forecast.ratios.trials},
          {"remark", forecast.remark}};
}

void print_advice_json(const Advice& found, const Goal& goal, const Calls& calls,
                       const MatrixShape& shape) {
  using Json = nlohmann::ordered_json;
  Json json = forecast_json(found.best);
  json.erase("remark");
  json.update({{"reachable", found.is_reachable},
               {"k", goal.rank},
               {"within", goal.within},
               {"norm", norm_name(goal)},
               {"rows", shape.rows},
               {"cols", shape.cols},
               {"least_error", found.least_error},
               {"sigma_k", found.sigma_k},
               {"sigma_k1", found.sigma_k1},
               {"reliable_vectors", found.has_reliable_vectors},
               {"known_values", found.known_values},
               {"calls",
                {{"config", calls.config},
                 {"library", calls.library},
                 {"sklearn", calls.sklearn.empty() ? Json() : Json(calls.sklearn)}}},
               {"table", mapped(found.table, forecast_json)},
               {"notes", found.notes}});
  print_line(json.dump(2));
}

// With two digits of its excess over 1.
std::string ratio_text(double ratio) {
  if (ratio >= 100) return fmt::format("{:.3g}", ratio);
  return fmt::format("{:.{}f}", ratio,
                     static_cast<int>(std::clamp(std::ceil(1 - std::log10(ratio - 1)), 2.0, 6.0)));
}

void print_advice(const Advice& found, const Goal& goal, const Calls& calls,
                  const MatrixShape& shape) {
  const Forecast& best = found.best;
  print_line("Use {} with p = {} and q = {}: {} in {}.", best.setting.method(), best.setting.p,
             best.setting.q, counted(best.matvecs, "matvec"),
             counted(best.passes, "pass", "passes"));
  if (found.is_reachable) {
    print_line(
        "In at least 95% of runs on this {} x {} matrix, the {} error is then within {} times the "
        "least at rank {}, which is {:.6g}.",
        shape.rows, shape.cols, goal.norm == advice::Norm::kSpectral ? "spectral" : "Frobenius",
        goal.within, goal.rank, found.least_error);
  }
  for (const std::string& note : found.notes) print_line("\n" + note);
  if (!found.table.empty()) {
    TextRows rows{{"", "method", "p", "q", "matvecs", "passes", "median", "95% of runs"}};
    for (const Forecast& one : found.table) {
      rows.push_back({one.remark, one.setting.method(), std::to_string(one.setting.p),
                      std::to_string(one.setting.q), std::to_string(one.matvecs),
                      std::to_string(one.passes), ratio_text(one.ratios.median),
                      ratio_text(one.ratios.q95)});
    }
    print_line("\nThe error over the least, from simulated runs:");
    print_table(rows, "  ", 2);
  }
  print_line();
  print_table({{"config", calls.config},
               {"C++", calls.library},
               {"scikit-learn",
                calls.sklearn.empty() ? "no call: " + calls.why_no_sklearn : calls.sklearn}});
}

ExitStatus advise_on_file(const Invocation& invocation) {
  const Goal goal = goal_from(invocation);
  MatrixOperand operand;
  const MatrixShape& shape = operand.shape;
  Advice found;
  with_threads(invocation.threads(), [&] {
    operand = read_matrix_operand(invocation);
    print_notes(operand.cautions);
    if (goal.rank > shape.shorter_side()) {
      throw InputError("--rank {} exceeds the shorter side of this {} x {} matrix", goal.rank,
                       shape.rows, shape.cols);
    }
    if (goal.rank >= 50)
      print_status("Simulating. At so high a rank that can take a minute or more.");
    found = advice::advise(operand.matrix, shape, goal);
  });
  (invocation.has("json") ? print_advice_json : print_advice)(
      found, goal, calls_for(found, goal.rank, shape), shape);
  return kFine;
}

}  // namespace

Command advise_command() {
  return {"advise",
          {"FILE"},
          "Choose the cheapest method, p and q for a randomized SVD of a matrix file",
          joined({{.name = "rank",
                   .value = "K",
                   .help = "the rank of the approximation",
                   .required = true},
                  {"within", "RATIO",
                   "the error that 95% of runs stay within, over the least (default: 1.05)"},
                  {"norm", "NORM", "spectral (the default) or frobenius"},
                  {"json", "", "print JSON"},
                  kThreadsOption},
                 file_options()),
          advise_on_file};
}

}  // namespace sketchlab
