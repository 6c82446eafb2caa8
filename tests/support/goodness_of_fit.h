#pragma once

#include <gtest/gtest.h>

#include <boost/math/distributions/chi_squared.hpp>
#include <functional>
#include <map>

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

using Outcomes = std::vector<Index>;
using Law = std::map<Outcomes, double>;  // in proportion; they need not sum to 1

// Pearson's test of `draws` seeds against the law. An outcome that the law lacks gives 0.
inline double fit_p_value(const Law& law, const std::function<Indices(const RandomStream&)>& draw,
                          int draws = 20'000) {
  std::map<Outcomes, double> seen;
  for (int seed = 1; seed <= draws; ++seed) {
    const Indices drawn = draw(RandomStream(seed));
    const Outcomes outcome(drawn.begin(), drawn.end());
    if (!law.contains(outcome) || law.at(outcome) == 0) return 0;
    ++seen[outcome];
  }
  double total = 0;
  for (const auto& outcome : law) total += outcome.second;
  // Rare outcomes are pooled with the next, until ten are expected.
  std::vector<std::array<double, 2>> bins{{0, 0}};
  for (const auto& outcome : law) {
    if (bins.back()[0] >= 10) bins.push_back({0, 0});
    bins.back()[0] += draws * outcome.second / total;
    bins.back()[1] += seen[outcome.first];
  }
  if (const std::array<double, 2> last = bins.back(); last[0] < 10) {
    bins.pop_back();
    bins.back() = {bins.back()[0] + last[0], bins.back()[1] + last[1]};
  }
  double statistic = 0;
  for (const auto& bin : bins) statistic += std::pow(bin[1] - bin[0], 2) / bin[0];
  const double p_value =
      cdf(complement(boost::math::chi_squared(static_cast<double>(bins.size() - 1)), statistic));
  std::printf("chi-squared over %zu bins: p = %.3g\n", bins.size(), p_value);
  return p_value;
}

inline constexpr double kFitLevel = 1e-4;

}  // namespace sketchlab
