#include "sketchlab/experiments/search/unknowns.h"

#include <cmath>

namespace sketchlab::search {
namespace {

// Each integer owns the reals that round to it, so the ends are as likely as their neighbours.
class Scale {
 public:
  explicit Scale(const Interval& interval)
      : low_(interval.low - (interval.is_whole ? 0.5 : 0)),
        high_(interval.high + (interval.is_whole ? 0.5 : 0)),
        shift_(interval.is_whole ? 1.5 : 0),
        is_logarithmic_(low_ + shift_ > 0 && high_ + shift_ >= 8 * (low_ + shift_)) {}

  [[nodiscard]] double at(double coordinate) const {
    const double point = std::lerp(warped(low_), warped(high_), coordinate);
    return is_logarithmic_ ? std::exp(point) - shift_ : point;
  }

  [[nodiscard]] double coordinate_of(double value) const {
    return (warped(value) - warped(low_)) / (warped(high_) - warped(low_));
  }

 private:
  [[nodiscard]] double warped(double value) const {
    return is_logarithmic_ ? std::log(value + shift_) : value;
  }

  double low_;
  double high_;
  double shift_;
  bool is_logarithmic_;
};

bool is_placeholder(const Node& node) { return node.is_scalar() && !node.children.empty(); }

void make_placeholder(Node& node, std::string text, std::size_t position) {
  node.kind = Node::Kind::kScalar;
  node.text = std::move(text);
  node.children = {scalar_node(std::to_string(position), node.place)};
}

std::size_t position_in(const Node& placeholder) {
  return std::stoul(placeholder.children[0].text);
}

constexpr const char* kSpectrumPlaceholder = "explicit";

class Marker {
 public:
  Marker(const Registry& registry, const Task* task) {
    const auto add = [&](const std::vector<Parameter>& parameters) {
      for (const Parameter& one : parameters) types_[one.name].insert(one.type);
    };
    add(file_generator().parameters);
    for (const Generator& generator : registry.generators) add(generator.parameters);
    if (task == nullptr) return;
    add(task->formulation.parameters);
    for (const auto& method : task->methods) add(method->parameters);
  }

  // The keys under `variables` and `parameters` are the user's own, so one may be called search.
  void mark_keys(Node& map, const std::vector<std::string>& path) {
    const bool are_own = map.name == "variables" || map.name == "parameters";
    if (!are_own && map.find("generator") != nullptr) mark_spectrum(map, path);
    for (Node& setting : map.children) {
      if (setting.name == "parameters" && !are_own) {
        mark_keys(setting, path);
      } else if (setting.name != "tags" || are_own) {
        mark_value(setting, setting.name, are_own, path);
      }
    }
  }

  Unknowns found;

 private:
  void mark_value(Node& value, const std::string& name, bool is_own,
                  const std::vector<std::string>& path) {
    if (value.find("search") != nullptr) return mark_number(value, name, is_own);
    if (value.is_map()) return mark_keys(value, joined(path, {name}));
    if (!value.is_list()) return;
    for (Node& item : value.children) mark_value(item, name, is_own, path);
  }

  void mark_number(Node& node, const std::string& name, bool is_own) {
    const std::string what = "the search of " + name;
    require_map(node, what, {"search"});
    const Node& ends = node.children.front();
    if (!ends.is_list() || ends.children.size() != 2)
      refuse_value(ends, what, "its two ends, as in [1, 20]");
    Interval interval{name, as_number(ends.children[0], "an end of " + what),
                      as_number(ends.children[1], "an end of " + what)};
    if (!(interval.low <= interval.high && std::isfinite(interval.high - interval.low)))
      refuse(ends.place, "{} must go from a lower end to a higher", what);

    using Type = ParameterType;
    const std::set<Type> types = is_own ? std::set<Type>() : types_[name];
    const bool takes_integers = types.contains(Type::kInteger);
    const bool takes_reals = types.contains(Type::kReal) || types.contains(Type::kRealList);
    if (!types.empty() && !takes_integers && !takes_reals)
      refuse(node.place, "{} is no number; to search its values, list them", name);
    interval.is_whole = takes_integers != takes_reals ? takes_integers
                                                      : parse_integer(ends.children[0].text) &&
                                                            parse_integer(ends.children[1].text) &&
                                                            interval.high - interval.low > 1;
    if (interval.is_whole) {
      for (const Node& end : ends.children) as_integer(end, "an end of " + what);
    }
    make_placeholder(node, number_text(interval.at(0.5)), found.intervals.size());
    found.intervals.push_back(interval);
  }

  void mark_spectrum(Node& entry, const std::vector<std::string>& path) {
    Node* decay = entry.find("decay");
    if (decay == nullptr) return;
    const auto choices = decay->is_list() ? std::span(decay->children) : std::span(decay, 1);
    const auto free = std::ranges::find(choices, "search", &Node::text);
    if (free == choices.end()) return;
    if (const Node* values = entry.find("values"))
      refuse(values->key_place, "'decay: search' chooses the values; leave them out");
    make_placeholder(*free, kSpectrumPlaceholder, found.spectra.size());
    found.spectra.push_back(path);
    entry.set("values", scalar_node("1", free->place));
  }

  std::map<std::string, std::set<ParameterType>> types_;
};

}  // namespace

double Interval::at(double coordinate) const {
  if (low == high) return low;
  const double value = Scale(*this).at(coordinate);
  if (is_whole) return std::clamp(std::round(value), low, high);
  // Four digits of the interval's width, so that search.csv stays readable.
  const double shared_digits = std::log10(std::max(std::abs(low), std::abs(high)) / (high - low));
  return std::clamp(rounded(value, 4 + static_cast<int>(std::max(0.0, shared_digits))), low, high);
}

double Interval::coordinate_of(double value) const {
  return low == high ? 0.5 : std::clamp(Scale(*this).coordinate_of(value), 0.0, 1.0);
}

Unknowns mark_unknowns(Node& config, const Registry& registry) {
  Marker marker(registry, find_named(registry.tasks, config.find("task")->text));
  for (Node& section : config.children) {
    if (section.is_map() && (section.name == "variables" || section.name == "sweep"))
      marker.mark_keys(section, {});
    if (!contains(std::array{"matrices", "algorithms", "scorers"}, section.name)) continue;
    for (Node& entry : section.children) {
      if (entry.is_map()) marker.mark_keys(entry, {});
    }
  }
  return marker.found;
}

void for_each_number(Node& config, const UnknownVisitor& visit) {
  if (!is_placeholder(config)) {
    for (Node& child : config.children) for_each_number(child, visit);
  } else if (config.text != kSpectrumPlaceholder) {
    visit(config, position_in(config));
  }
}

void for_each_spectrum(Node& config, const UnknownVisitor& visit) {
  for (Node& child : config.children) for_each_spectrum(child, visit);
  const Node* decay = config.find("decay");
  if (decay != nullptr && is_placeholder(*decay) && decay->text == kSpectrumPlaceholder)
    visit(config, position_in(*decay));
}

std::string number_text(double value) { return fmt::format("{}", value + 0.0); }

double rounded(double value, int digits, int steps) {
  if (value == 0) return 0;
  const double step = std::pow(10.0, std::floor(std::log10(std::abs(value))) + 1 - digits);
  return parse_real(fmt::format("{:.{}g}", (std::round(value / step) + steps) * step, digits))
      .value_or(value);
}

}  // namespace sketchlab::search
