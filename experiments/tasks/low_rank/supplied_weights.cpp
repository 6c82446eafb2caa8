#include "sketchlab/experiments/tasks/low_rank/supplied_weights.h"

#include <fmt/core.h>

#include "sketchlab/experiments/tasks/distribution_parameters.h"
#include "sketchlab/generators/files/weights.h"
#include "sketchlab/generators/input_error.h"

namespace sketchlab::low_rank {
namespace {

constexpr std::array kWeightParameters{"weights", "row_weights"};

void check_weight_file(const Arguments& arguments, const char* parameter, Index wanted,
                       const char* side) {
  if (!arguments.has(parameter)) return;
  const std::filesystem::path& file = arguments.file(parameter);
  try {
    const std::size_t found = read_weights(file).size();
    if (found == wanted) return;
    throw InputError(fmt::format("{} holds {} weights, and the matrix has {} {}", file.string(),
                                 found, wanted, side));
  } catch (const InputError& error) {
    throw ArgumentError(parameter, error.what());
  }
}

}  // namespace

void check_weight_files(const Arguments& arguments, const MatrixShape& shape) {
  check_weight_file(arguments, "weights", shape.cols, "columns");
  check_weight_file(arguments, "row_weights", shape.rows, "rows");
}

SuppliedWeights::SuppliedWeights(const std::vector<const Variant*>& variants) {
  for (const Variant* variant : variants) {
    for (const char* parameter : kWeightParameters) {
      if (!variant->arguments.has(parameter)) continue;
      const std::filesystem::path& file = variant->arguments.file(parameter);
      if (!files_.contains(file)) files_.emplace(file, read_weights(file));
    }
  }
}

template <typename Scalar>
Arguments SuppliedWeights::arguments_of(const Variant& variant,
                                        const SvdFactors<Scalar>& reference) const {
  Arguments arguments = variant.arguments;
  for (Argument& argument : arguments.entries) {
    if (std::ranges::count(kWeightParameters, argument.name) == 0) continue;
    argument.value = files_.at(variant.arguments.file(argument.name));
  }
  if (!takes_reference_scores(arguments)) return arguments;
  const DistributionKind kind = arguments.choice("distribution", distributions());
  const Index k = arguments.count("k");
  SvdFactors<Scalar> svd =
      kind == DistributionKind::kRidgeLeverage ? reference : leading_triplets(reference, k);
  for (const char* parameter : kWeightParameters) {
    if (find_named(variant.method->parameters, parameter) == nullptr) break;
    const arma::vec weights = weights_from_svd(kind, svd, k);
    arguments.entries.push_back({parameter, std::vector<double>(weights.begin(), weights.end())});
    svd.left.swap(svd.right);
  }
  return arguments;
}

template Arguments SuppliedWeights::arguments_of(const Variant&, const SvdFactors<double>&) const;
template Arguments SuppliedWeights::arguments_of(const Variant&, const SvdFactors<Complex>&) const;

}  // namespace sketchlab::low_rank
