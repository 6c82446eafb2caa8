#include "sketchlab/experiments/tasks/spectrum.h"

#include <algorithm>
#include <cmath>

#include "sketchlab/algorithms/core/types.h"
#include "sketchlab/experiments/tasks/method_tools.h"

namespace sketchlab {

Facts spectrum_facts(const std::vector<double>& values) {
  std::vector<double> tails(values.size());
  long double squares = 0;  // has the range for the square of any double
  for (std::size_t j = values.size(); j-- > 0;) {
    squares += static_cast<long double>(values[j]) * values[j];
    tails[j] = static_cast<double>(std::sqrt(squares));
  }
  return {{"singular_value", values}, {"tail_norm", tails}};
}

Spectrum::Spectrum(const Facts& facts, const MatrixShape& shape)
    : values_(fact(facts, "singular_value", shape.shorter_side())),
      tails_(fact(facts, "tail_norm", shape.shorter_side())),
      rounding_(rounding_level(shape.rows, shape.cols) * norm()) {}

double Spectrum::sum_from(std::size_t r) const {
  double sum = 0;
  for (std::size_t j = size(); j-- > r;) sum += values_[j];
  return sum;
}

double Spectrum::frobenius_rounding() const {
  return std::sqrt(static_cast<double>(size())) * rounding_;
}

std::size_t Spectrum::rank() const {
  return std::ranges::partition_point(values_, [&](double value) { return value > rounding_; }) -
         values_.begin();
}

std::string Spectrum::unmet_for_rank() const {
  constexpr double kMargin = 4;
  const auto is_near = [&](double value) {
    return value > rounding_ / kMargin && value < rounding_ * kMargin;
  };
  return std::ranges::any_of(values_, is_near)
             ? "needs a clear rank: a singular value lies near the rounding level"
             : "";
}

std::vector<Quantity> with_spectrum_quantities(std::vector<Quantity> own) {
  own.insert(own.end(),
             {
                 {"spectral_norm", "||A||",
                  [](const Case& cell, double) { return Spectrum(cell).norm(); }},
                 {"frobenius_norm", "||A||_F",
                  [](const Case& cell, double) { return Spectrum(cell).frobenius_norm(); }},
                 {.name = "sigma",
                  .help = "sigma(j) is singular value j, counted from 1; zero past the last",
                  .value =
                      [](const Case& cell, double j) {
                        if (!(j >= 1) || j != std::floor(j)) return kNoValue;
                        return Spectrum(cell).next_value(
                            static_cast<std::size_t>(std::min(j - 1, kLargestDimension)));
                      },
                  .indexed = true},
             });
  return own;
}

}  // namespace sketchlab
