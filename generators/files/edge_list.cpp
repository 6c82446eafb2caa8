// A graph as lines of two nodes and perhaps a weight. The matrix is its adjacency matrix, with the
// nodes that occur in ascending order.
#include <boost/container_hash/hash.hpp>
#include <unordered_map>

#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/generators/files/table_layout.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

// The comments at the top, as SNAP and KONECT write them.
std::string graph_comments(std::string_view text) {
  std::size_t end = 0;
  while (end < text.size() && (text[end] == '#' || text[end] == '%'))
    end = std::min(text.find('\n', end), text.size() - 1) + 1;
  return lowercase(text.substr(0, end));
}

bool names_two_nodes(const Record& record) {
  const std::vector<std::pair<std::string, std::string>> pairs{
      {"source", "target"}, {"src", "dst"},       {"fromnodeid", "tonodeid"},
      {"node1", "node2"},   {"node_1", "node_2"}, {"id_1", "id_2"}};
  return record.size() >= 2 &&
         contains(pairs, std::pair(lowercase(record[0]), lowercase(record[1])));
}

bool is_edge_list(MatrixFile& file, const Arguments& keys) {
  if (keys.has("columns") || keys.has("missing") || keys.has("row_names")) return false;
  const std::string comments = graph_comments(file.head_text());
  const auto says = [&](const char* words) { return comments.find(words) != std::string::npos; };
  if (keys.has("symmetric") || file.is_named(".edges") || file.is_named(".edgelist") ||
      (says("nodes:") && says("edges:")) || says("fromnodeid"))
    return true;
  for (const char* kind : {"% sym ", "% asym ", "% bip "}) {
    if (comments.starts_with(kind) && says("weighted")) return true;
  }
  const Records top(file.head_text(), delimiter_of_words(file.head_text()), 2);
  if (top.size() > 0 && top.length(0) > 2 && top[0][2].starts_with('{')) return true;
  // Measurements may be called source and target too.
  const auto is_measured = [](std::string_view cell) {
    return is_number_cell(cell) && !parse_integer(cell);
  };
  return top.size() == 2 && names_two_nodes(top[0]) && top.length(0) <= 3 &&
         std::ranges::none_of(top.start_of(1, 2), is_measured);
}

// Numbers the names of nodes as they come, and at the end in ascending order.
class Nodes {
 public:
  Index number(std::string_view name) {
    const std::optional<double> real = name.size() < 16 || name.find('e') != std::string_view::npos
                                           ? parse_real(name)
                                           : std::nullopt;
    // NumPy writes 3 as 3.000e+00.
    const bool is_whole = real && std::abs(*real) < 0x1p53 && *real == std::floor(*real);
    const std::optional<std::int64_t> id =
        is_whole ? static_cast<std::int64_t>(*real) : parse_integer(name);
    const Name key(!id, id.value_or(0), id ? std::string_view() : name);
    return numbers_.try_emplace(key, numbers_.size()).first->second;
  }

  [[nodiscard]] std::vector<Index> ascending() const {
    std::vector<std::pair<Name, Index>> sorted(numbers_.begin(), numbers_.end());
    std::ranges::sort(sorted);
    std::vector<Index> places(sorted.size());
    for (Index i = 0; i < sorted.size(); ++i) places[sorted[i].second] = i;
    return places;
  }

 private:
  using Name = std::tuple<bool, std::int64_t, std::string_view>;  // numbers come before words
  std::unordered_map<Name, Index, boost::hash<Name>> numbers_;
};

struct Edge {
  std::pair<Index, Index> place;  // the column and the row, which is the order of CSC
  double weight = 1;
};

class EdgeReader {
 public:
  EdgeReader(MatrixFile& file, const Arguments& keys)
      : source_{file.text(), file.path},
        options_(table_options(keys)),
        records_(source_.text,
                 options_.delimiter != 0 ? options_.delimiter : delimiter_of_words(source_.text)),
        comments_(graph_comments(source_.text.substr(0, 1 << 16))),
        is_mirrored_(keys.flag_or("symmetric", comments_.starts_with("# undirected") ||
                                                   comments_.starts_with("% sym "))) {
    if (records_.size() == 0) throw InputError(source_.name + ": the edge list has no edge");
    if (is_mirrored_ && is_bipartite())
      throw ArgumentError("symmetric", "a bipartite graph has no mirror image");
  }

  TestMatrix read() {
    const Index most = (is_mirrored_ ? 2 : 1) * records_.size();
    require_readable({.rows = 1, .cols = 1, .is_sparse = true},
                     static_cast<double>(most + records_.size()));
    read_edges();
    const std::size_t repeated = merge_repeats();
    const auto lacks_mirror = [&](const Edge& edge) {
      return !std::ranges::binary_search(edges_, std::pair(edge.place.second, edge.place.first), {},
                                         &Edge::place);
    };
    StoredMatrix stored = StoredMatrix::with_room(layout_, most);
    for (const Edge& edge : edges_) {
      stored.add(edge.place.second, edge.place.first, edge.weight,
                 is_mirrored_ && lacks_mirror(edge) ? Symmetry::kSymmetric : Symmetry::kGeneral);
    }
    stored.note = "an edge list with " + counted(edges_.size(), "edge");
    std::string caution =
        fmt::format("read as an edge list, into the adjacency matrix of the {} that occur",
                    counted(layout_.rows + (is_bipartite() ? layout_.cols : 0), "node"));
    if (is_weighted_) caution += "; the third column is the weight";
    if (repeated > 0)
      caution += "; " + counted(repeated, "edge is", "edges are") +
                 (is_weighted_ ? " repeated and summed" : " repeated and counted once");
    if (is_mirrored_)
      caution += "; each edge goes both ways, unless 'symmetric' is false";
    else if (!is_bipartite() && std::ranges::any_of(edges_, lacks_mirror))
      caution += "; edges go one way, unless 'symmetric' is true";
    stored.cautions = {caution + ". 'format: table' reads the columns as they are"};
    edges_ = std::vector<Edge>();
    return to_test_matrix(std::move(stored));
  }

 private:
  [[nodiscard]] bool is_bipartite() const { return comments_.starts_with("% bip "); }

  [[nodiscard]] bool has_header() const {
    const Record top = records_[0];
    if (options_.header || names_two_nodes(top)) return options_.header.value_or(true);
    const Record next = records_[records_.size() - 1];
    bool has_word_over_number = false;
    for (std::size_t j = 0; j < std::min(top.size(), next.size()); ++j) {
      if (parse_real(top[j])) return false;
      has_word_over_number = has_word_over_number || parse_real(next[j]);
    }
    return has_word_over_number ||
           std::ranges::any_of(options_.columns,
                               [&](const std::string& word) { return contains(top, word); });
  }

  // networkx writes the attributes as a dict, such as {'weight': 2.5}.
  [[nodiscard]] double weight_in(const Record& record, std::size_t column) {
    std::string_view cell = record[column];
    if (cell.starts_with('{')) {
      cell = {cell.data(), record.back().data() + record.back().size()};
      const std::size_t key = cell.find("'weight': ");
      if (key == std::string_view::npos) return 1;
      cell = cell.substr(key + 10, cell.find_first_of(",}", key) - key - 10);
    }
    is_weighted_ = true;
    const auto weight =
        parse_cell(cell, {options_.decimal != 0 ? options_.decimal : '.', options_.decimal != 0});
    if (weight && weight->imag() == 0 && std::isfinite(weight->real())) return weight->real();
    source_.fail(cell,
                 "the weight must be a finite number, not " + quote(cell) +
                     "; 'decimal' sets its mark, and 'columns' can choose the two nodes alone");
  }

  void read_edges() {
    const bool is_headed = has_header();
    const Record top = records_[0];
    std::vector<std::size_t> columns = given_columns(
        options_, is_headed ? names_in(top) : std::vector<std::string>(), top.size(), source_.name);
    if (columns.empty()) {
      const bool has_index = is_headed && top.size() > 2 && top[0].empty();
      for (std::size_t j = has_index ? 1 : 0; j < top.size() && columns.size() < 3; ++j)
        columns.push_back(j);
    }
    if (columns.size() < 2 || columns.size() > 3)
      source_.fail(top[0],
                   "an edge needs two nodes, and may have a weight; set 'delimiter' or 'columns'");
    Nodes sources;
    Nodes own_targets;
    Nodes& targets = is_bipartite() ? own_targets : sources;
    edges_.reserve(records_.size());
    Record record;
    for (std::size_t i = is_headed ? 1 : 0; i < records_.size(); ++i) {
      records_.read(i, record);
      const bool has_dict = record.size() > 2 && record[2].starts_with('{');
      if ((record.size() != top.size() && !has_dict) ||
          std::ranges::max(columns) >= record.size() || record[columns[0]].empty() ||
          record[columns[1]].empty())
        source_.fail(record[0],
                     fmt::format("this edge has {}, and the first line has {}",
                                 counted(record.size() - std::ranges::count(record, ""), "cell"),
                                 top.size()));
      const Index from = sources.number(record[columns[0]]);
      edges_.push_back({{targets.number(record[columns[1]]), from},
                        columns.size() > 2 ? weight_in(record, columns[2]) : 1});
    }
    const std::vector<Index> rows = sources.ascending();
    const std::vector<Index> cols = is_bipartite() ? targets.ascending() : rows;
    for (Edge& edge : edges_) edge.place = {cols[edge.place.first], rows[edge.place.second]};
    layout_ = {.rows = rows.size(), .cols = cols.size(), .is_sparse = true};
  }

  // Returns how many there were.
  std::size_t merge_repeats() {
    std::ranges::stable_sort(edges_, {}, &Edge::place);
    std::size_t kept = 0;
    for (const Edge& edge : edges_) {
      if (kept == 0 || edges_[kept - 1].place != edge.place) {
        edges_[kept++] = edge;
      } else if (is_weighted_) {
        edges_[kept - 1].weight += edge.weight;
      }
    }
    const std::size_t repeated = edges_.size() - kept;
    edges_.resize(kept);
    return repeated;
  }

  TableText source_;
  TableOptions options_;
  Records records_;
  std::string comments_;
  bool is_mirrored_;
  bool is_weighted_ = false;
  StoredLayout layout_;
  std::vector<Edge> edges_;
};

}  // namespace

FileFormat edge_list_format() {
  std::vector<Parameter> keys = table_parameters();
  std::erase_if(keys, [](const Parameter& key) {
    return !contains(std::array{"columns", "header", "delimiter", "decimal"}, key.name);
  });
  keys.push_back(
      flag_parameter("symmetric", "whether each edge of an edge list goes both ways", ""));
  return {.key = "edge_list",
          .name = "edge list",
          .clue = Clue::kText,
          .recognises = is_edge_list,
          .read = [](MatrixFile& file,
                     const Arguments& given) { return EdgeReader(file, given).read(); },
          .keys = keys};
}

}  // namespace sketchlab
