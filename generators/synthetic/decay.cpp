#include "sketchlab/generators/synthetic/decay.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "sketchlab/generators/input_error.h"

namespace sketchlab {
namespace {

// sigma_j, for j from 1.
using Decay = double (*)(const Arguments&, double j);

const std::vector<Named<Decay>>& decays() {
  static const std::vector<Named<Decay>> table{
      {"polynomial", [](const Arguments& a, double j) { return std::pow(j, -a.real("rate")); }},
      {"exponential",
       [](const Arguments& a, double j) { return std::exp(-a.real("rate") * (j - 1)); }},
      {"step",
       [](const Arguments& a, double j) { return j <= a.real("knee") ? 1 : a.real("floor"); }},
      {"s_shaped",
       [](const Arguments& a, double j) {
         const double low = a.real("floor");
         return low + (1 - low) / (1 + std::exp(a.real("rate") * (j - a.real("knee"))));
       }},
      {"flat", [](const Arguments&, double) { return 1.0; }},
      {"explicit",
       [](const Arguments& a, double j) {
         const auto index = static_cast<std::size_t>(j) - 1;
         return index < a.list("values").size() ? a.list("values")[index] : 0;
       }},
  };
  return table;
}

}  // namespace

std::vector<Parameter> decay_parameters() {
  return {
      {.name = "decay",
       .type = ParameterType::kChoice,
       .help = "sigma_j is j^-rate; exp(-rate (j-1)); 1 up to knee, then floor; "
               "floor + (1-floor)/(1 + exp(rate (j-knee))); 1; or values",
       .fallback = "polynomial",
       .choices = names_of(decays())},
      {.name = "rate",
       .type = ParameterType::kReal,
       .help = "how fast the singular values fall",
       .fallback = "1",
       .min = 0,
       .only_if = {"decay", {"polynomial", "exponential", "s_shaped"}}},
      {.name = "knee",
       .help = "the index at which they drop",
       .fallback = "10",
       .min = 1,
       .only_if = {"decay", {"step", "s_shaped"}}},
      {.name = "floor",
       .type = ParameterType::kReal,
       .help = "the level that they drop to",
       .fallback = "0.01",
       .min = 0,
       .max = 1,
       .only_if = {"decay", {"step", "s_shaped"}}},
      {.name = "values",
       .type = ParameterType::kRealList,
       .help = "the singular values, largest first; the rest are zero",
       .min = 0,
       .only_if = {"decay", {"explicit"}}},
      {.name = "rank",
       .help = "singular values past this index are zero",
       .fallback = "min(rows, cols)",
       .min = 0},
  };
}

void check_decay(const Arguments& arguments, Index count) {
  if (arguments.count("rank") > count) {
    throw ArgumentError("rank", fmt::format("rank {} exceeds min(rows, cols) = {}",
                                            arguments.count("rank"), count));
  }
  if (!arguments.has("values")) return;
  const std::vector<double>& values = arguments.list("values");
  if (values.size() > count) {
    throw ArgumentError("values", fmt::format("{} values are more than min(rows, cols) = {}",
                                              values.size(), count));
  }
  if (!std::ranges::is_sorted(values, std::greater<>())) {
    throw ArgumentError("values", "values must be in decreasing order");
  }
}

arma::vec decay_values(const Arguments& arguments, Index count) {
  const Decay decay = arguments.choice("decay", decays());
  const Index rank = arguments.count("rank");
  arma::vec values(count, arma::fill::zeros);
  for (Index j = 0; j < rank; ++j) values[j] = decay(arguments, static_cast<double>(j + 1));
  // Subnormal numbers make every product many times slower, and are far below any rounding error.
  const double negligible = std::min(1e-100 * values[0], 1e-100);
  values.transform([=](double value) { return value < negligible ? 0 : value; });
  return values;
}

}  // namespace sketchlab
