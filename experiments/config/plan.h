// A config, checked and multiplied out: everything that a run will do.
#pragma once

#include <set>

#include "sketchlab/experiments/config/node.h"
#include "sketchlab/experiments/external/workers.h"
#include "sketchlab/experiments/tasks/registry.h"

namespace sketchlab {

struct PlannedMatrix {
  std::string id;  // a hash of the name and the content
  std::string
      content;  // a hash of the generator, its arguments and the bytes, not names, of its files
  std::string name;
  const Generator* generator = nullptr;
  Arguments arguments;
  MatrixShape shape;
  std::string label;  // the name, and the values that tell it from others of that name
  Place place;
  std::size_t entry = 0;                 // its position under `matrices`
  Arguments tags;                        // columns that are no part of its id
  std::vector<std::size_t> assignments;  // those that give this matrix
  bool per_trial = false;                // it, or what goes with it, is drawn anew in each trial
  std::size_t first_draw = 0;
};

// A matrix as it is built: once, or for one trial.
struct Draw {
  std::size_t matrix = 0;
  std::optional<std::uint64_t> seed;
};

// A value for each variable and each parameter of a scorer, and a position in each zipped axis of
// `sweep`.
struct Assignment {
  Arguments variables;
  std::map<std::string, std::size_t> positions;
};

struct Cell {
  std::string id;  // a hash of what it is, so it is the same in every config that has this cell
  std::size_t matrix = 0;
  std::string algorithm;
  Variant variant;
  Feasibility feasibility;
  std::string key;  // a hash like the id, but without the method
  std::size_t assignment = 0;
  // Those of the plan's metrics that its trials measure. Most cells share one list.
  std::shared_ptr<const std::vector<std::string>> metrics;
  std::size_t entry = 0;  // its position under `algorithms`

  [[nodiscard]] bool skipped() const { return !feasibility.skip_reason.empty(); }
};

struct Plan;

// An entry under `expect`.
struct Expectation {
  Guarantee guarantee;
  std::vector<std::string> matrices;  // empty for all
  std::vector<std::string> algorithms;
  std::map<std::string, std::vector<std::string>> where;  // values of identifying columns

  [[nodiscard]] bool covers(const Plan& plan, const Cell& cell) const;
};

// What one verdict or prediction is about.
struct Subject {
  const Guarantee* guarantee;
  std::string metric;
  std::vector<std::string> needs;
};

using ExternalGenerators = std::map<std::string, std::shared_ptr<const Generator>>;

struct Plan {
  std::string name;
  std::shared_ptr<Task> task;  // a copy, to which the config adds its own metrics
  std::vector<std::uint64_t> seeds;
  std::vector<UserFunction> functions;
  std::vector<Assignment> assignments{1};
  std::set<std::string> matrix_variables;  // those that some matrix uses
  std::vector<PlannedMatrix> matrices;
  std::vector<Draw> draws;
  std::vector<Cell> cells;  // by matrix, then by algorithm
  std::vector<std::string> metrics;
  std::vector<std::string> theorem_metrics;  // those of them that only a theorem asks for
  std::set<std::string> named_metrics;       // the built-in ones that the config names
  // The built-in ones whose names the config has taken for its own.
  std::set<std::string> displaced_metrics;
  std::set<std::string> displaced_guarantees;
  double alpha = 0.001;
  ReferenceExtent reference_extent = ReferenceExtent::kNeeded;  // the least for any matrix
  std::vector<Expectation> expectations;
  std::map<std::string, std::string> inputs;  // the hash of each file, by its path
  Node config;
  std::vector<std::shared_ptr<const Method>> external_methods;
  ExternalGenerators external_generators;
  std::vector<Scorer> scorers;
  std::vector<std::string> notes;

  [[nodiscard]] std::size_t trials() const { return cells.size() * seeds.size(); }
  [[nodiscard]] const PlannedMatrix& matrix_of(const Cell& cell) const {
    return matrices[cell.matrix];
  }
  // Those that are not skipped.
  [[nodiscard]] std::vector<const Cell*> cells_on(std::size_t matrix) const;
  // The position among `draws` of that matrix in the trials at that position among `seeds`.
  [[nodiscard]] std::size_t draw_of(std::size_t matrix, std::size_t seed) const {
    return matrices[matrix].first_draw + (matrices[matrix].per_trial ? seed : 0);
  }
  [[nodiscard]] const Arguments& variables_of(const Cell& cell) const {
    return assignments[cell.assignment].variables;
  }
  // What formulas may use of a matrix and an assignment.
  [[nodiscard]] Constants constants(const PlannedMatrix& matrix, std::size_t assignment) const;
  // Among `metrics`, or their number if it is not measured.
  [[nodiscard]] std::size_t position_of(const std::string& metric) const {
    return std::ranges::find(metrics, metric) - metrics.begin();
  }
  [[nodiscard]] bool has_series() const;
  // "slow rate=1, projection k=10 q=1"
  [[nodiscard]] std::string label(const Cell& cell) const;
  // The method's own, then those under `expect`.
  [[nodiscard]] std::vector<const Guarantee*> guarantees(const Cell& cell) const;
  // Each of them with each metric that it covers in the cell.
  [[nodiscard]] std::vector<Subject> subjects(const Cell& cell) const;
  // Of the reference that the cell needs.
  [[nodiscard]] Effort reference_effort(const Cell& cell) const;
  // Whether its trials call an external method or a scorer.
  [[nodiscard]] bool is_external(const Cell& cell) const {
    return cell.variant.method->external || !scorers.empty();
  }
  // Whether replaying one runs any program of the user's.
  [[nodiscard]] bool needs_permission(const Cell& cell) const {
    return is_external(cell) || !external_generators.empty();
  }
  // The ids of the external ones.
  [[nodiscard]] std::set<std::string> external_cells() const;
  // As the task poses it, in the trial with that seed or else the first.
  [[nodiscard]] TestMatrix build(const PlannedMatrix& matrix,
                                 std::optional<std::uint64_t> seed = {}) const;

  void note_once(const std::string& note);  // unless it is empty
};

// How planning learns about matrices: from the files themselves, or from what a run recorded.
struct MetadataSource {
  std::function<std::string(const std::filesystem::path&)> hash;
  std::function<MatrixShape(const PlannedMatrix&)> shape;
  bool live = false;                                // files may be read and matrices built
  std::optional<std::vector<std::string>> metrics;  // of a stored run, which has no others
};

MetadataSource live_metadata();

// For a caller that plans many small configs.
struct PlanOptions {
  std::optional<std::set<std::string>> theorems;  // if set, no other built-in guarantee is judged
  ExternalGenerators generators;  // of an earlier plan, so that their programs do not start again
};

// Throws InputError, as "file:line:column: what is wrong". The plan refers to the registry.
Plan make_plan(Node config, const Registry& registry, const MetadataSource& metadata,
               const PlanOptions& options = {});

// The columns that identify a cell in every table.
std::vector<std::string> identifying_columns(const Plan& plan);
// A tag or a generator's parameter also goes by its name without matrix_, where that is free.
std::string column_called(const std::string& word, const std::vector<std::string>& columns);
std::string identifying_field(const Plan& plan, const Cell& cell, const std::string& column);
std::vector<std::string> identifying_fields(const Plan& plan, const Cell& cell,
                                            const std::vector<std::string>& columns);

}  // namespace sketchlab
