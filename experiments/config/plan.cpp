#include "sketchlab/experiments/config/plan.h"

#include <algorithm>

#include "sketchlab/experiments/config/expansion.h"
#include "sketchlab/experiments/config/sections.h"
#include "sketchlab/generators/files/matrix_file.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {
namespace {

// Any other top-level key may only hold values that aliases use.
void require_known_sections(Node& config) {
  const std::vector<std::string> keys = config_keys();
  if (config.is_map()) {
    std::erase_if(config.children,
                  [&](const Node& child) { return child.aliased && !contains(keys, child.name); });
  }
  require_map(config, "a config", keys);
}

std::string read_experiment_name(const Node& node) {
  const std::string& name = as_text(node, "name");
  if (name == "." || name == ".." || name.find('/') != std::string::npos || name.size() > 200) {
    refuse_value(node, "name", "usable as the name of a folder");
  }
  return name;
}

}  // namespace

std::string Plan::label(const Cell& cell) const {
  std::string text = matrix_of(cell).label + ", " + cell.algorithm;
  const std::string& method = cell.variant.method->name;
  if (method != cell.algorithm) text += " method=" + method;
  Arguments shown = variables_of(cell);
  std::erase_if(shown.entries, [&](const Argument& one) {
    return matrix_variables.contains(one.name) || cell.variant.arguments.has(one.name);
  });
  const std::string arguments =
      Arguments{concatenated<Argument>(
                    {shown.entries, cell.variant.arguments.entries, cell.variant.own.entries})}
          .label();
  return arguments.empty() ? text : text + " " + arguments;
}

std::vector<const Guarantee*> Plan::guarantees(const Cell& cell) const {
  std::vector<const Guarantee*> all = task->guarantees_of(*cell.variant.method);
  std::erase_if(all,
                [&](const Guarantee* one) { return displaced_guarantees.contains(one->name); });
  for (const Expectation& claim : expectations) {
    if (claim.covers(*this, cell)) all.push_back(&claim.guarantee);
  }
  return all;
}

std::vector<Subject> Plan::subjects(const Cell& cell) const {
  std::vector<Subject> found;
  for (const Guarantee* guarantee : guarantees(cell)) {
    const auto is_displaced = [&](const std::string& metric) {
      return displaced_metrics.contains(metric) &&
             find_named(task->guarantees, guarantee->name) == guarantee;
    };
    for (const std::string& metric : guarantee->metrics) {
      Coverage coverage = guarantee->coverage_of(cell.variant, metric);
      if (!coverage.is_covered || is_displaced(metric) ||
          std::ranges::any_of(coverage.needs, is_displaced))
        continue;
      if (coverage.if_asked.empty() || named_metrics.contains(coverage.if_asked))
        found.push_back({guarantee, metric, std::move(coverage.needs)});
    }
  }
  return found;
}

Effort Plan::reference_effort(const Cell& cell) const {
  const auto& own = cell.variant.method->built_in().reference_effort;
  return (own ? own : task->reference_effort)(matrix_of(cell).shape);
}

std::vector<const Cell*> Plan::cells_on(std::size_t matrix) const {
  std::vector<const Cell*> found;
  auto cell = std::ranges::lower_bound(cells, matrix, {}, &Cell::matrix);
  for (; cell != cells.end() && cell->matrix == matrix; ++cell) {
    if (!cell->skipped()) found.push_back(&*cell);
  }
  return found;
}

std::set<std::string> Plan::external_cells() const {
  std::set<std::string> ids;
  for (const Cell& cell : cells) {
    if (is_external(cell) && !cell.skipped()) ids.insert(cell.id);
  }
  return ids;
}

Constants Plan::constants(const PlannedMatrix& matrix, std::size_t assignment) const {
  Constants known = assignments[assignment].variables.numbers();
  known.merge(matrix.arguments.numbers("matrix_"));
  known.merge(matrix.tags.numbers("matrix_"));
  known.merge(matrix.tags.numbers());
  known.insert({{"rows", matrix.shape.rows}, {"cols", matrix.shape.cols}});
  return known;
}

bool Plan::has_series() const {
  return std::ranges::any_of(
      metrics, [&](const std::string& one) { return task->metric(one).shape != Shape::kNumber; });
}

TestMatrix Plan::build(const PlannedMatrix& matrix, std::optional<std::uint64_t> seed) const {
  const Arguments arguments =
      for_trial(matrix.arguments, seed.value_or(seeds.empty() ? 1 : seeds.front()));
  TestMatrix built = build_matrix(*matrix.generator, arguments);
  if (task->formulation.build) task->formulation.build(arguments, built);
  const MatrixShape found = shape_of(built);
  if (found.rows != matrix.shape.rows || found.cols != matrix.shape.cols) {
    throw InputError("the matrix came out as {} x {}, and was planned as {} x {}", found.rows,
                     found.cols, matrix.shape.rows, matrix.shape.cols);
  }
  return built;
}

void Plan::note_once(const std::string& note) {
  if (!note.empty() && !contains(notes, note)) notes.push_back(note);
}

// A formula may ask for any singular value, and a figure of the spectrum shows them all.
static ReferenceExtent read_reference_extent(const Plan& plan) {
  if (const Node* reference = plan.config.find("reference")) {
    return as_choice(*reference, "reference", {"needed", "full"}) == "full"
               ? ReferenceExtent::kFullSvd
               : ReferenceExtent::kNeeded;
  }
  const std::function<bool(const Node&)> reads_spectrum = [&](const Node& node) {
    if (!node.is_scalar()) return std::ranges::any_of(node.children, reads_spectrum);
    if (node.name == "kind") return node.text == "spectrum";
    return std::ranges::any_of(names_in(node.text), [&](const FormulaName& word) {
      const Quantity* quantity = find_named(plan.task->quantities, word.name);
      return word.is_called && quantity != nullptr && quantity->indexed;
    });
  };
  for (const char* key : {"expect", "derived", "functions", "plots"}) {
    const Node* section = plan.config.find(key);
    if (section != nullptr && reads_spectrum(*section)) return ReferenceExtent::kAllValues;
  }
  return ReferenceExtent::kNeeded;
}

void plan_task(Plan& plan, const Registry& registry) {
  const Node& task = require_key(plan.config, "task", "a config");
  plan.task = std::make_shared<Task>(
      *find_named(registry.tasks, as_choice(task, "task", names_of(registry.tasks))));
}

Plan make_plan(Node config, const Registry& registry, const MetadataSource& metadata,
               const PlanOptions& options) {
  require_known_sections(config);
  Plan plan{.config = std::move(config), .external_generators = options.generators};
  const auto required = [&](const char* key) { return require_key(plan.config, key, "a config"); };
  plan.name = read_experiment_name(required("name"));
  plan_task(plan, registry);
  plan.seeds = read_seeds(required("seeds"));
  if (const Node* alpha = plan.config.find("alpha")) {
    plan.alpha = as_number(*alpha, "alpha");
    if (!(plan.alpha > 0 && plan.alpha < 1)) {
      refuse_value(*alpha, "alpha", "strictly between 0 and 1");
    }
  }
  plan_own_names(plan);
  for (const Guarantee& theorem : plan.task->guarantees) {
    if (options.theorems && !options.theorems->contains(theorem.name))
      plan.displaced_guarantees.insert(theorem.name);
  }
  plan_variables(plan);
  plan_scorers(plan);
  plan_matrices(plan, registry, metadata);
  plan_cells(plan, metadata);
  plan_derived(plan);
  plan_metrics(plan, metadata);
  plan_expectations(plan);
  plan_plots(plan);
  plan.reference_extent = read_reference_extent(plan);
  plan_ranking(plan);
  plan_theorem_metrics(plan, metadata);
  require_distinct_columns(plan);
  return plan;
}

}  // namespace sketchlab
