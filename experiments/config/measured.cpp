// The sections that say what to measure and what to draw.
#include <algorithm>
#include <set>

#include "sketchlab/experiments/config/sections.h"

namespace sketchlab {
namespace {

// The columns follow the task's order, however the config lists them.
void add_metrics(Plan& plan, const std::function<bool(const Metric&)>& wanted) {
  std::vector<std::string> names;
  for (const Metric& metric : plan.task->metrics) {
    if (wanted(metric) || std::ranges::count(plan.metrics, metric.name) > 0) {
      names.push_back(metric.name);
    }
  }
  plan.metrics = std::move(names);
}

bool is_default(const Metric& metric, const Plan& plan) {
  const auto produces_it = [&](const Cell& cell) {
    const Method& method = *cell.variant.method;
    return std::ranges::count(metric.methods,
                              method.external ? method.external->judged_as : method.name) > 0;
  };
  return !metric.on_request &&
         (metric.methods.empty() || std::ranges::any_of(plan.cells, produces_it));
}

}  // namespace

std::string require_metric(Plan& plan, const Node& name) {
  const std::string& chosen = as_choice(name, "metric", names_of(plan.task->metrics));
  add_metrics(plan, [&](const Metric& metric) { return metric.name == chosen; });
  return chosen;
}

void plan_metrics(Plan& plan) {
  const Node fallback = scalar_node("default", {});
  const Node* given = plan.config.find("metrics");
  std::vector<std::string> choices = names_of(plan.task->metrics);
  choices.insert(choices.end(), {"default", "all"});
  for (const Node* item : one_or_more(given != nullptr ? *given : fallback, "metrics")) {
    const std::string& word = as_choice(*item, "metric", choices);
    add_metrics(plan, [&](const Metric& metric) {
      return word == metric.name || word == "all" ||
             (word == "default" && is_default(metric, plan));
    });
  }
}

void plan_plots(Plan& plan) {
  const std::vector<std::string> columns = identifying_columns(plan);
  std::vector<std::string> claims = names_of(plan.task->guarantees);
  for (const Expectation& claim : plan.expectations) claims.push_back(claim.guarantee.name);
  for (const Node* plot : entries_under(plan.config, "plots")) {
    require_map(*plot, "a plot", {"x", "y", "color", "facet", "statistic", "bounds", "pool"});
    as_choice(require_key(*plot, "x", "a plot"), "column", columns);
    for (const Node* y : one_or_more(require_key(*plot, "y", "a plot"), "y")) {
      if (y->text != "seconds") require_metric(plan, *y);
    }
    for (const char* key : {"color", "facet", "pool"}) {
      if (const Node* column = plot->find(key)) as_choice(*column, "column", columns);
    }
    if (const Node* pool = plot->find("pool")) {
      for (const char* key : {"x", "color", "facet"}) {
        const Node* column = plot->find(key);
        if (column != nullptr && column->text == pool->text) {
          refuse(pool->place, std::string("a column cannot be pooled and also be ") + key);
        }
      }
    }
    if (const Node* statistic = plot->find("statistic")) {
      as_choice(*statistic, "statistic", {"mean", "rms", "median"});
    }
    const Node* bounds = plot->find("bounds");
    if (bounds == nullptr || (bounds->is_list() && bounds->children.empty())) continue;
    for (const Node* name : one_or_more(*bounds, "bounds")) as_choice(*name, "guarantee", claims);
  }
}

}  // namespace sketchlab
