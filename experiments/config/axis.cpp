#include "sketchlab/experiments/config/expansion.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <set>

namespace sketchlab {
namespace {

// `steps` is how often the step fits between the ends, which rounding may leave just short.
std::size_t range_length(const Node& range, const std::string& what, double steps) {
  if (!(steps >= 0)) refuse(range.place, "the range of " + what + " leads away from its end");
  if (steps >= kLongestAxis) {
    refuse(range.place, "the range of {} has over {} values", what, kLongestAxis);
  }
  return static_cast<std::size_t>(steps + 1e-9) + 1;
}

std::vector<std::string> integer_range(const Node& range, const std::string& what) {
  const std::int64_t from = as_integer(*range.find("from"), "'from' of " + what);
  const std::int64_t to = as_integer(*range.find("to"), "'to' of " + what);
  const Node* given = range.find("step");
  const std::int64_t step = given != nullptr ? as_integer(*given, "'step' of " + what) : 1;
  const auto steps = (static_cast<long double>(to) - from) / step;
  std::vector<std::string> values(
      range_length(range, what, static_cast<double>(std::floor(steps))));
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = std::to_string(static_cast<std::int64_t>(from + i * step));
  }
  return values;
}

std::string identity_of(const Node& value) {
  if (const auto integer = parse_integer(value.text)) return std::to_string(*integer);
  if (const auto number = parse_real(value.text)) return fmt::format("{}", *number);
  return value.text;
}

// The numbers of {from, to, step} or {from, to, factor}, with `to` included if it is reached.
std::vector<std::string> range_values(const Node& range, const std::string& what, bool whole) {
  if (range.find("search") != nullptr) refuse_value(range, what, "a value or an axis");
  const std::string title = "the range of " + what;
  require_map(range, title, {"from", "to", "step", "factor"});
  const double from = as_number(require_key(range, "from", title), "'from' of " + what);
  const double to = as_number(require_key(range, "to", title), "'to' of " + what);
  const Node* factor = range.find("factor");
  const Node* step = range.find("step");
  if (factor != nullptr && step != nullptr) {
    refuse(factor->key_place, "a range has a step or a factor, not both");
  }
  const double stride = step != nullptr ? as_number(*step, "step") : 1;
  if (step != nullptr && stride == 0) refuse_value(*step, "step", "other than 0");

  // Fifteen digits turn 0.1 + 2 * 0.1 into the 0.3 that was meant.
  std::vector<std::string> values;
  if (factor == nullptr) {
    if (whole) return integer_range(range, what);
    const std::size_t length = range_length(range, what, (to - from) / stride);
    for (std::size_t i = 0; i < length; ++i) {
      const double value = from + static_cast<double>(i) * stride;
      values.push_back(fmt::format("{:.15g}", std::abs(value / stride) < 1e-12 ? 0 : value));
    }
    return values;
  }
  const double ratio = as_number(*factor, "factor");
  if (ratio <= 0 || ratio == 1) refuse_value(*factor, "factor", "positive and other than 1");
  if (from <= 0 || to <= 0) refuse(range.place, "a range with a factor needs positive ends");
  const std::size_t length = range_length(range, what, std::log(to / from) / std::log(ratio));
  for (std::size_t i = 0; i < length; ++i) {
    const double value = from * std::pow(ratio, i);
    std::string text = fmt::format("{:.15g}", whole ? std::round(value) : value);
    if (values.empty() || values.back() != text) values.push_back(std::move(text));
  }
  return values;
}

template <typename Use>
void for_each_value(const Node& node, const std::string& what, bool whole, const Use& use) {
  for (const Node* item : one_or_more(node, what)) {
    if (!item->is_map()) {
      use(*item);
      continue;
    }
    for (std::string& text : range_values(*item, what, whole)) {
      use(scalar_node(std::move(text), item->place));
    }
  }
}

}  // namespace

std::vector<Node> axis_values(const Node& node, const std::string& what, bool whole,
                              bool may_repeat) {
  constexpr std::size_t kMostValues = 1'000'000;
  std::vector<Node> values;
  std::set<std::string> seen;
  const auto add = [&](Node value) {
    if (!may_repeat && value.is_scalar() && !seen.insert(identity_of(value)).second) {
      refuse(value.place, "{} has the value {} twice", what, quote(value.text));
    }
    if (values.size() == kMostValues) {
      refuse(value.place, "{} has over {} values", what, kMostValues);
    }
    values.push_back(std::move(value));
  };
  for_each_value(node, what, whole, add);
  return values;
}

std::vector<std::uint64_t> read_seeds(const Node& node) {
  std::vector<std::uint64_t> seeds;
  if (!node.is_list() && !node.is_map()) {
    const std::int64_t count = as_integer(node, "seeds");
    if (count < 1 || count > static_cast<std::int64_t>(kLongestAxis)) {
      refuse_value(node, "seeds", fmt::format("from 1 to {}, a list or a range", kLongestAxis));
    }
    seeds.resize(count);
    std::iota(seeds.begin(), seeds.end(), 1);
    return seeds;
  }
  std::set<std::int64_t> seen;
  const auto add = [&](const Node& value) {
    const std::int64_t seed = as_integer(value, "a seed");
    if (seed < 0) refuse_value(value, "a seed", "an integer >= 0");
    // A repeated trial would count as fresh evidence.
    if (!seen.insert(seed).second) refuse(value.place, "seed {} comes twice", seed);
    if (seen.size() > kLongestAxis) refuse(value.place, "over {} seeds", kLongestAxis);
    seeds.push_back(seed);
  };
  for_each_value(node, "seeds", true, add);
  return seeds;
}

}  // namespace sketchlab
