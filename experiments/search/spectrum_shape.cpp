#include "sketchlab/experiments/search/spectrum_shape.h"

#include <cmath>

#include "sketchlab/experiments/search/unknowns.h"

namespace sketchlab::search {
namespace {

enum Fall {
  kAtRank,
  kAfterRank,
  kBeforeRank,
  kAtFirst,
  kAtWidth,
  kOverHead,
  kOverTail,
  kPowerLawTail,
  kAnywhere,
  kPlaceOfAnywhere
};
static_assert(kPlaceOfAnywhere + 1 == kTiedFalls);

// The cube resolves a gap of 0.1% as well as one of five orders.
double fall_of(double coordinate) { return 12 * std::pow(coordinate, 3); }

}  // namespace

std::vector<double> singular_values_of(const SpectrumShape& shape, const Landmarks& landmarks) {
  const std::size_t n = landmarks.count;
  const std::size_t k = landmarks.rank;
  std::vector<double> falls(n);  // falls[j] lies between sigma_j and sigma_{j+1}
  const auto spread = [&](double fall, std::size_t first, std::size_t end) {
    end = std::min(end, n);
    for (std::size_t j = std::max<std::size_t>(first, 1); j < end; ++j)
      falls[j] += fall / static_cast<double>(end - first);
  };
  const auto anywhere = static_cast<std::size_t>(std::pow(n, shape[kPlaceOfAnywhere]));
  for (const auto& [fall, j] : {std::pair(kAtRank, k),
                                {kAfterRank, k + 1},
                                {kBeforeRank, k - 1},
                                {kAtFirst, 1},
                                {kAtWidth, landmarks.width},
                                {kAnywhere, anywhere}}) {
    // At its end the rest of the spectrum is zero.
    spread(shape[fall] == 1 ? HUGE_VAL : fall_of(shape[fall]), j, j + 1);
  }
  spread(fall_of(shape[kOverHead]), 1, k);
  spread(3 * fall_of(shape[kOverTail]), k + 1, n);
  for (std::size_t j = k + 1; j < n; ++j)
    falls[j] += fall_of(shape[kPowerLawTail]) / 3 * std::log1p(1 / static_cast<double>(j - k));
  for (std::size_t piece = 0; piece < kPieces && n > 1; ++piece) {
    spread(fall_of(shape[kTiedFalls + piece]), 1 + piece * (n - 1) / kPieces,
           1 + (piece + 1) * (n - 1) / kPieces);
  }

  std::vector<double> values(n, 1);
  double fallen = 0;
  for (std::size_t j = 1; j < n; ++j) {
    fallen += falls[j];
    values[j] = falls[j] == 0 ? values[j - 1] : fallen > 100 ? 0 : rounded(std::exp(-fallen), 5);
  }
  return values;
}

SpectrumShape random_shape(RandomSequence& random) {
  SpectrumShape shape{};
  if (random.uniform() < 0.6) shape[kAtRank] = random.uniform();
  for (std::uint64_t more = random.below(2) + (shape[kAtRank] == 0 ? 1 : 0); more > 0; --more)
    shape.at(random.below(kPlaceOfAnywhere)) = random.uniform();
  shape[kPlaceOfAnywhere] = random.uniform();
  return shape;
}

std::vector<std::size_t> level_starts(const std::vector<double>& values) {
  std::vector<std::size_t> starts;
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (j == 0 || values[j] != values[j - 1]) starts.push_back(j);
  }
  return starts;
}

void write_values(Node& entry, const std::vector<double>& values) {
  Node list{.kind = Node::Kind::kList, .place = entry.place};
  for (const double value : values) {
    if (value > 0) list.children.push_back(scalar_node(number_text(value), entry.place));
  }
  if (!list.children.empty()) entry.set("values", std::move(list));
}

void write_shortest(Node& entry, const std::vector<double>& values) {
  constexpr std::ptrdiff_t kLongestList = 8;
  constexpr std::size_t kMostLevels = 6;
  const std::vector<std::size_t> starts = level_starts(values);
  if (std::ssize(values) - std::ranges::count(values, 0.0) <= kLongestList ||
      starts.size() > kMostLevels)
    return write_values(entry, values);
  const auto set = [&](const char* key, const std::string& text) {
    entry.set(key, scalar_node(text, entry.place));
  };
  entry.erase("values");
  if (starts.size() == 1) return set("decay", "flat");
  if (starts.size() == 2) {
    set("decay", "step");
    set("knee", std::to_string(starts[1]));
    return set("floor", number_text(values.back()));
  }
  std::string formula;
  for (const std::size_t start : std::span(starts).subspan(1))
    formula += fmt::format("j <= {} ? {} : ", start, number_text(values[start - 1]));
  set("decay", "formula");
  set("sigma", formula + number_text(values.back()));
}

}  // namespace sketchlab::search
