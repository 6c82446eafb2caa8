#include "sketchlab/experiments/methods/sketch_variance.h"

#include <bit>

#include "sketchlab/experiments/methods/parameters.h"
#include "sketchlab/support/lists.h"

namespace sketchlab {
namespace {

// Of one row, but for the variation. A quadratic form in signs has a kurtosis of at most 15.
SketchVariance of_one_row(const SketchOptions& options, double c, std::uint64_t dimension) {
  const auto n = static_cast<double>(dimension);
  switch (options.kind) {
    case SketchKind::kGaussian:
    case SketchKind::kAchlioptas:
      return {.cross = 1, .diagonal = 2, .variation = std::sqrt(2 + 12 / c)};
    case SketchKind::kRademacher:
      return {.cross = 1, .variation = std::sqrt(2 + 12 / c)};
    case SketchKind::kOrthogonal:
      return {.cross = n / (n + 2), .total = -2 / (n + 2), .diagonal = 2 * n / (n + 2)};
    case SketchKind::kCountSketch:
      return {.cross = 1, .variation = std::sqrt(14 + 15 * c)};
    case SketchKind::kSparseSign: {
      const double nonzeros = std::min(static_cast<double>(options.nonzeros), c);
      return {.cross = 1, .variation = std::sqrt(14 + 15 * c / (nonzeros * nonzeros))};
    }
    case SketchKind::kSparseStack: {
      const double z = std::min(static_cast<double>(options.nonzeros), c);
      const double height = std::floor(c / z);
      const double taller = c - z * height;  // the blocks with one more row
      return {.cross = c * (taller / (height + 1) + (z - taller) / height) / (z * z),
              .variation = std::sqrt(14 + 15 * (taller > 0 ? 2 * (height + 1) : height) / z)};
    }
    case SketchKind::kKhatriRao: {
      const auto order = static_cast<double>(options.order);
      const auto length = static_cast<double>(khatri_rao_length(options.order, dimension));
      const double kurtosis = std::pow(3, order);
      return {.cross = kurtosis,
              .total = -kurtosis,
              .diagonal = 2 * kurtosis,
              .is_exact = false,
              .variation = HUGE_VAL,
              .trace_factor = std::pow(length + 2, order) - std::pow(length, order)};
    }
    case SketchKind::kSrht:
      return {.cross = 1, .variation = std::sqrt(104)};
    case SketchKind::kSrft:
      return {.cross = 1, .diagonal = 0.5, .variation = HUGE_VAL};
    case SketchKind::kSrct:
      return {.cross = 1.5, .diagonal = 1, .is_exact = false};
    case SketchKind::kFjlt: {
      const double excess = (1 / fjlt_density(options, dimension) - 3) /
                            static_cast<double>(std::bit_ceil(dimension));
      return {.cross = 1 + excess, .total = excess, .diagonal = 2, .variation = HUGE_VAL};
    }
    case SketchKind::kUniform:
      return {.total = -1, .diagonal = n, .variation = HUGE_VAL};
  }
  return {"needs a sketch whose variance is known"};
}

}  // namespace

SketchVariance sketch_variance(const Arguments& arguments, double samples,
                               std::uint64_t dimension) {
  const SketchOptions options = sketch_options(arguments);
  if (!options.signs) return {"needs random signs"};
  SketchVariance found = of_one_row(options, samples, dimension);
  // Rows that run out are a sample without replacement, from a population whose mean is exact.
  const Index most = most_samples<double>(options, dimension);
  const auto all = static_cast<double>(most);
  const double share =
      most == std::numeric_limits<Index>::max() ? 1 : (all - samples) / std::max(all - 1, 1.0);
  for (double* part : {&found.cross, &found.total, &found.diagonal, &found.trace_factor})
    *part *= share / samples;
  return found;
}

bool has_independent_entries(const Arguments& arguments) {
  return contains(std::array{"gaussian", "rademacher", "achlioptas"}, arguments.choice("sketch"));
}

bool has_plain_entries(const Arguments& arguments) {
  return contains(std::array{"gaussian", "rademacher"}, arguments.choice("sketch"));
}

bool has_independent_rows(const Arguments& arguments) {
  return has_independent_entries(arguments) || arguments.choice("sketch") == "khatri_rao";
}

HadamardFailure hadamard_failure(double rank, double samples, std::uint64_t dimension,
                                 double rate) {
  const auto padded = static_cast<double>(std::bit_ceil(dimension));
  HadamardFailure least{HUGE_VAL, 1};
  for (const double long_row : {0.2, 0.1, 0.05, 0.02, 0.01, 0.001}) {
    const double m = std::pow(std::sqrt(rank) + std::sqrt(8 * std::log(padded / long_row)), 2);
    const double chance = long_row + rank * std::exp(-rate * samples / m);
    if (chance < least.chance) least = {chance, long_row};
  }
  return least;
}

std::string unmet_for_srht(const Arguments& arguments) {
  if (arguments.choice("sketch") != "srht") return "needs the sketch srht";
  return arguments.flag("signs") ? "" : "needs random signs";
}

}  // namespace sketchlab
