#include "sketchlab/experiments/advice/spectrum_model.h"

#include "sketchlab/experiments/statistics/distributions.h"

namespace sketchlab::advice {

arma::vec completed_spectrum(const arma::vec& leading, double rest, Index count) {
  const Index known = leading.n_elem;
  arma::vec values = leading;
  values.resize(count);
  if (known == count || rest == 0 || leading.back() == 0) return values;
  const auto m = static_cast<double>(known);
  const auto n = static_cast<double>(count);
  const double earlier = std::max(1.0, std::floor(0.7 * m));
  const double slope = known > 1
                           ? std::log(leading[static_cast<Index>(earlier) - 1] / leading.back()) /
                                 std::log(m / earlier)
                           : 0;

  // As the steepness goes from 0 to 1, alpha rises to that slope; from there on beta rises.
  const auto share = [&](double steepness, double j) {
    const double beta = std::expm1(std::max(steepness - 1, 0.0)) / n;
    return std::pow(j / m, -std::min(steepness, 1.0) * slope) * std::exp(-beta * (j - m));
  };
  const auto sum_of_squares = [&](double steepness) {
    double sum = 0;
    for (Index j = known, run = 1; j < count; j += run) {
      run = std::min(1 + (j - known) / 100, count - j);
      sum += static_cast<double>(run) *
             std::pow(share(steepness, static_cast<double>(2 * j + run + 1) / 2), 2);
    }
    return sum;
  };
  const double steepness =
      least_at_most(sum_of_squares, std::pow(rest / leading.back(), 2), 0, 5 + std::log(n));
  for (Index j = known; j < count; ++j)
    values[j] = leading.back() * share(steepness, static_cast<double>(j + 1));
  return values;
}

// A level ends where its values would spread too far, or it would hold too much of the norm.
Levels condensed(const arma::vec& values, Index most) {
  const Index count = values.n_elem;
  if (count <= most) return {values, arma::ones(count)};
  const Index single = most / 2;
  const double parts = static_cast<double>(most) / 4;
  const double growth =
      std::pow(static_cast<double>(count) / static_cast<double>(single), 1 / parts);
  const double heaviest = arma::accu(arma::square(values.tail(count - single))) / parts;
  std::vector<double> levels(values.begin(), values.begin() + single);
  std::vector<double> counts(single, 1);
  for (Index j = single; j < count;) {
    const auto first = static_cast<double>(j);
    double squares = 0;
    for (; j < count && squares <= heaviest && static_cast<double>(j) < growth * first; ++j)
      squares += values[j] * values[j];
    counts.push_back(static_cast<double>(j) - first);
    levels.push_back(std::sqrt(squares / counts.back()));
  }
  return {levels, counts};
}

}  // namespace sketchlab::advice
