#include "sketchlab/experiments/methods/supplied_weights.h"

#include "sketchlab/experiments/methods/parameters.h"
#include "sketchlab/generators/files/nested_input.h"
#include "sketchlab/support/input_error.h"

namespace sketchlab {
namespace {

constexpr std::array kWeightParameters{"weights", "row_weights"};

std::string reading_of(const Arguments& arguments, const std::string& parameter) {
  const NestedEntry entry = entry_under(arguments, parameter);
  return entry.arguments->file("file").string() + "\n" + entry.label;
}

}  // namespace

std::vector<std::string> check_weight_file(const Arguments& arguments, const char* parameter,
                                           Index count, const char* what) {
  if (!arguments.has(parameter)) return {};
  const Weights weights = read_weights(arguments, parameter);
  const std::size_t found = weights.values.size();
  if (found == count) return weights.notes;
  const std::string cause = fmt::format(
      "{} holds {} weights, and the matrix has {} {}{}", to_text(arguments.at(parameter)), found,
      count, what, found == count + 1 ? "; if the first is a heading, set 'header: true'" : "");
  throw ArgumentError(parameter, with_place_of_keys(cause, arguments, parameter));
}

std::vector<std::string> check_weight_files(const Arguments& arguments, const MatrixShape& shape) {
  std::vector<std::string> notes = check_weight_file(arguments, "weights", shape.cols, "columns");
  return joined(std::move(notes), check_weight_file(arguments, "row_weights", shape.rows, "rows"));
}

WeightFiles::WeightFiles(const std::vector<const Variant*>& variants) {
  for (const Variant* variant : variants) {
    for (const char* parameter : kWeightParameters) {
      if (!variant->arguments.has(parameter)) continue;
      const std::string reading = reading_of(variant->arguments, parameter);
      if (!files_.contains(reading))
        files_.emplace(reading, read_weights(variant->arguments, parameter).values);
    }
  }
}

void WeightFiles::supply(Arguments& arguments) const {
  for (Argument& argument : arguments.entries) {
    if (contains(kWeightParameters, argument.name))
      argument.value = files_.at(reading_of(arguments, argument.name));
  }
}

void supply_weights(Arguments& arguments, const std::string& parameter, const arma::vec& weights) {
  arguments.entries.push_back({parameter, std::vector<double>(weights.begin(), weights.end())});
}

void charge_reference_scores(TrialScoring& trial) {
  if (!takes_reference_scores(trial.arguments)) return;
  trial.cost.passes += 1;
  trial.measurement.seconds = kNoValue;
}

std::string reference_scores_note(const Arguments& arguments) {
  return takes_reference_scores(arguments)
             ? "leverage scores come from the reference SVD, so those trials are not timed; "
               "'scores: computed' makes each pay for its own"
             : "";
}

}  // namespace sketchlab
