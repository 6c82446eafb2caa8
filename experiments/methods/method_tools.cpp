#include "sketchlab/experiments/methods/method_tools.h"

#include <fmt/core.h>

#include "sketchlab/experiments/methods/parameters.h"
#include "sketchlab/experiments/methods/supplied_weights.h"
#include "sketchlab/support/input_error.h"

namespace sketchlab {

FeasibilityOf if_real(FeasibilityOf feasibility) {
  return [feasibility = std::move(feasibility)](const Arguments& arguments,
                                                const MatrixShape& shape) -> Feasibility {
    if (shape.is_complex) return {.skip_reason = "this method takes real matrices only"};
    Feasibility found = feasibility(arguments, shape);
    if (found.note.empty()) found.note = reference_scores_note(arguments);
    found.deterministic = found.deterministic || draws_nothing(arguments);
    found.smooth = found.smooth || has_smooth_draws(arguments);
    return found;
  };
}

std::shared_ptr<const Method> any_real_method(const std::vector<Parameter>& parameters,
                                              const FeasibilityOf& feasibility) {
  return std::make_shared<Method>(
      Declaration{"external", "", parameters}, std::vector<std::string>(),
      if_real(feasibility ? feasibility
                          : [](const Arguments&, const MatrixShape&) { return Feasibility{}; }));
}

bool has_smooth_draws(const Arguments& arguments) {
  if (arguments.has("distribution") && arguments.choice("distribution") != "none") return false;
  return arguments.has("sketch") &&
         (arguments.choice("sketch") == "gaussian" || arguments.choice("sketch") == "orthogonal");
}

std::string psd_skip_reason(const MatrixShape& shape) {
  const std::string why = shape.why_not_psd.value_or("was not examined");
  return why.empty() ? "" : "this method needs a psd matrix, and this one " + why;
}

void require_psd(Method& method) {
  method.needs_psd = [](const Arguments&) { return true; };
  method.feasibility = [of_any = method.feasibility](const Arguments& arguments,
                                                     const MatrixShape& shape) {
    const std::string reason = psd_skip_reason(shape);
    return reason.empty() ? of_any(arguments, shape) : Feasibility{reason};
  };
}

Parameter count_parameter(const std::string& name, const std::string& help,
                          const std::string& fallback, double least) {
  return integer_parameter(name, help, fallback, within(least, 1e15));
}

double product_flops(const MatrixShape& shape) {
  const bool full = shape.storage == Storage::kDense || shape.storage == Storage::kOnDemand;
  return full ? shape.dense_bytes() / 4 : shape.bytes / 4;
}

double column_scan_flops(const MatrixShape& shape) {
  const double products =
      shape.storage == Storage::kImplicit ? static_cast<double>(shape.cols) : 10;
  return products * product_flops(shape);
}

Feasibility sketch_feasibility(const Arguments& arguments, const MatrixShape& shape,
                               std::uint64_t samples, std::uint64_t dimension) {
  const SketchOptions options = sketch_options(arguments);
  if (const Index most = most_samples<double>(options, dimension); samples > most) {
    return {.skip_reason =
                fmt::format("on {} coordinates the sketch {} has at most {} rows, not {}",
                            dimension, arguments.choice("sketch"), most, samples)};
  }
  using Kind = SketchKind;
  const auto is_among = [&](std::initializer_list<Kind> kinds) {
    return contains(kinds, options.kind);
  };
  const bool is_sparse =
      is_among({Kind::kSparseSign, Kind::kSparseStack, Kind::kCountSketch, Kind::kUniform});
  const bool is_fast = shape.storage == Storage::kDense
                           ? !is_among({Kind::kGaussian, Kind::kRademacher, Kind::kAchlioptas,
                                        Kind::kOrthogonal, Kind::kKhatriRao})
                           : is_sparse && shape.storage == Storage::kSparse;
  const auto rows = static_cast<double>(samples);
  const auto length = static_cast<double>(dimension);
  const double result = 8 * rows * static_cast<double>(shape.rows + shape.cols - dimension);
  if (is_fast) return {.effort = {100 * product_flops(shape), 6 * result + 800 * length}};
  return {
      .effort = {rows * (product_flops(shape) + 300 * length), 6 * result + 24 * rows * length}};
}

}  // namespace sketchlab
