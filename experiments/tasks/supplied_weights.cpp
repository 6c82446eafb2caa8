#include "sketchlab/experiments/tasks/supplied_weights.h"

#include <fmt/core.h>

#include "sketchlab/experiments/tasks/distribution_parameters.h"
#include "sketchlab/generators/files/weights.h"
#include "sketchlab/generators/input_error.h"

namespace sketchlab {
namespace {

constexpr std::array kWeightParameters{"weights", "row_weights"};

}  // namespace

void check_weight_file(const Arguments& arguments, const char* parameter, Index count,
                       const char* what) {
  if (!arguments.has(parameter)) return;
  const std::filesystem::path& file = arguments.file(parameter);
  try {
    const std::size_t found = read_weights(file).size();
    if (found == count) return;
    throw InputError(fmt::format("{} holds {} weights, and the matrix has {} {}", file.string(),
                                 found, count, what));
  } catch (const InputError& error) {
    throw ArgumentError(parameter, error.what());
  }
}

void check_weight_files(const Arguments& arguments, const MatrixShape& shape) {
  check_weight_file(arguments, "weights", shape.cols, "columns");
  check_weight_file(arguments, "row_weights", shape.rows, "rows");
}

WeightFiles::WeightFiles(const std::vector<const Variant*>& variants) {
  for (const Variant* variant : variants) {
    for (const char* parameter : kWeightParameters) {
      if (!variant->arguments.has(parameter)) continue;
      const std::filesystem::path& file = variant->arguments.file(parameter);
      if (!files_.contains(file)) files_.emplace(file, read_weights(file));
    }
  }
}

Arguments WeightFiles::arguments_of(const Variant& variant) const {
  Arguments arguments = variant.arguments;
  for (Argument& argument : arguments.entries) {
    if (std::ranges::count(kWeightParameters, argument.name) == 0) continue;
    argument.value = files_.at(variant.arguments.file(argument.name));
  }
  return arguments;
}

void supply_weights(Arguments& arguments, const std::string& parameter, const arma::vec& weights) {
  arguments.entries.push_back({parameter, std::vector<double>(weights.begin(), weights.end())});
}

void charge_reference_scores(const Arguments& arguments, Measurement& measurement) {
  if (!takes_reference_scores(arguments)) return;
  measurement.values["passes"] += 1;
  measurement.seconds = kNoValue;
}

std::string reference_scores_note(const Arguments& arguments) {
  return takes_reference_scores(arguments)
             ? "leverage scores come from the reference SVD, so those trials are not timed; "
               "'scores: computed' makes each pay for its own"
             : "";
}

}  // namespace sketchlab
