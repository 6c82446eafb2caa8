#include "sketchlab/experiments/tasks/low_rank/guarantees.h"

#include <numbers>

#include "sketchlab/experiments/tasks/low_rank/range_parameters.h"

namespace sketchlab::low_rank {

std::string unmet_for_gaussian(const Instance& cell) {
  const Arguments& arguments = cell.variant.arguments;
  if (!arguments.has("sketch") || arguments.choice("sketch") != "gaussian") {
    return "needs a Gaussian sketch";
  }
  if (arguments.count("p") < 2) return "needs p >= 2";
  const bool fits = arguments.count("k") + arguments.count("p") <= cell.shape.shorter_side();
  return fits ? "" : "needs k + p <= min(rows, cols)";
}

double gaussian_leak(const Arguments& arguments, const MatrixShape& shape, Index t) {
  const auto l = static_cast<double>(sketch_width(arguments, shape));
  const double spare = static_cast<double>(t) - l - (shape.is_complex ? 0 : 1);
  return spare > 0 ? l / spare : HUGE_VAL;
}

double power_damping(const Spectrum& spectrum, Index k, const Arguments& arguments) {
  const double s = spectrum.next_value(k);
  const double ratio = s > 0 ? s / spectrum.next_value(k - 1) : 0;
  return std::pow(ratio, 2 * static_cast<double>(power_steps(arguments)));
}

double inverse_moment(const Instance& cell) {
  return cell.variant.arguments.real("k") / (cell.variant.arguments.real("p") - 1);
}

std::function<double(double)> after_any_cut(const Instance& cell, const std::string& metric) {
  const double added = is_cut(cell.variant) && metric == "spectral_error" ? Optimum(cell).s : 0;
  return [added](double bound) { return bound + added; };
}

double gaussian_rounding(const Instance& cell) {
  const Optimum best(cell);
  const double p = cell.variant.arguments.real("p");
  return 4 * kEpsilon * std::numbers::e * (best.k + p) / p * best.total;
}

double column_rounding(const Instance& cell) {
  const Index width = solver_of(cell.variant).largest_rank(cell.variant.arguments, cell.shape);
  return 4 * kEpsilon * std::sqrt(static_cast<double>(width * cell.shape.cols)) *
         Spectrum(cell).frobenius_norm();
}

}  // namespace sketchlab::low_rank
