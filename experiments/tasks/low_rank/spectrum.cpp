#include "sketchlab/experiments/tasks/low_rank/spectrum.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sketchlab/algorithms/core/types.h"
#include "sketchlab/generators/input_error.h"

namespace sketchlab::low_rank {
namespace {

const std::vector<double>& fact(const Facts& facts, const char* name, const MatrixShape& shape) {
  const auto found = facts.find(name);
  if (found == facts.end() || found->second.size() != shape.shorter_side()) {
    throw InputError(fmt::format("the reference of a {} x {} matrix needs {} entries under {}",
                                 shape.rows, shape.cols, shape.shorter_side(), name));
  }
  return found->second;
}

}  // namespace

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
    : values_(fact(facts, "singular_value", shape)),
      tails_(fact(facts, "tail_norm", shape)),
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

}  // namespace sketchlab::low_rank
