// A table that holds numbers alone is read as it stands. These notes name its other readings.
#include <fmt/format.h>

#include "sketchlab/generators/files/table_layout.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

constexpr Index kRowsLookedAt = 200;

bool is_whole(const arma::vec& v) { return arma::all(v == arma::floor(v)); }

// 0, 1, 2, ... or 1, 2, 3, ...
bool is_numbering(const arma::vec& v) {
  return (v[0] == 0 || v[0] == 1) && arma::all(arma::diff(v) == 1);
}

bool has_even_steps(const arma::vec& v) {
  return v.n_elem > 2 && v[1] != v[0] &&
         arma::all(arma::abs(arma::diff(v) - (v[1] - v[0])) <= 0.02 * std::abs(v[1] - v[0]));
}

bool are_years(const arma::vec& v) { return is_whole(v) && v.min() >= 1500 && v.max() <= 2200; }

bool is_rising(const arma::vec& v) { return v.is_sorted("strictascend"); }

// The share of those rows' cells that are written without a point.
double share_of_integers(const Records& records, const TableLayout& layout, Index begin,
                         Index end) {
  double integers = 0;
  for (Index i = begin; i < std::min<Index>(end, records.size() - layout.first_row); ++i) {
    const Record record = records[layout.first_row + i];
    for (const std::size_t j : layout.columns) integers += parse_integer(record[j]) ? 1 : 0;
  }
  return integers / static_cast<double>((end - begin) * layout.columns.size());
}

bool could_be_header(const arma::mat& a, const Records& records, const TableLayout& layout) {
  const arma::vec top = a.row(0).t();
  const Index rows = std::min({a.n_rows, kRowsLookedAt, 3 + (Index{1} << 16) / a.n_cols});
  // The first row of a symmetric matrix is data, however orderly.
  if (rows < 2 || arma::vec(arma::unique(top)).n_elem < a.n_cols ||
      (a.is_square() && arma::all(top == a.col(0))))
    return false;
  // A table with row names seldom lacks a header.
  if (layout.columns[0] > 0 && is_word(records.first_cell(layout.first_row))) return true;
  const arma::mat rest = a.rows(1, rows - 1);
  const auto alone = [&](bool (*has_pattern)(const arma::vec&)) {
    return has_pattern(top) && !has_pattern(rest.row(0).t()) && !has_pattern(rest.tail_rows(1).t());
  };
  const bool is_of_integers = share_of_integers(records, layout, 0, 1) == 1;
  if (is_of_integers && rest.n_elem > 2 && share_of_integers(records, layout, 1, rows) < 0.1)
    return true;
  if (a.n_cols == 1) return alone(are_years);
  if (is_of_integers && is_numbering(top) && (rows > 2 || top[0] == 0) &&
      !arma::all(arma::diff(rest.row(0)) == 1))
    return true;
  const arma::vec least = arma::min(rest, 0).t();
  const arma::vec most = arma::max(rest, 0).t();
  const bool lies_apart =
      rows > 3 && (arma::all(top > 3 * most - 2 * least) || arma::all(top < 3 * least - 2 * most));
  return alone(has_even_steps) || alone(are_years) ||
         (a.n_cols > (is_of_integers ? 3 : 4) && alone(is_rising)) ||
         (lies_apart && (is_of_integers || is_rising(top) || is_rising(-top)));
}

bool could_be_index(const arma::mat& a, Index j, const std::string& name) {
  if (name.starts_with("unnamed: ") || contains(std::array{"index", "id", "level_0", "...1"}, name))
    return is_whole(a.col(j));
  return j == 0 && a.n_rows > (a[0] == 0 || a[0] == 1 ? 2 : 3) &&
         arma::all(arma::diff(a.col(0)) == 1);
}

// Two columns of whole numbers, which are named so or in which most recur.
bool could_be_edges(const arma::mat& a, const TableLayout& layout) {
  const arma::mat top = a.head_rows(a.n_cols > 9 ? 0 : std::min<Index>(a.n_rows, 1 << 16));
  const auto has_column = [&](const std::vector<std::string>& starts) {
    for (Index j = 0; j < a.n_cols; ++j) {
      const std::string name = lowercase(layout.names[layout.columns[j]]) + " ";
      const auto begins_name = [&](const std::string& start) { return name.starts_with(start); };
      if (std::ranges::any_of(starts, begins_name) && is_whole(top.col(j))) return true;
    }
    return false;
  };
  if (a.n_cols < 2 || top.n_rows < 3) return false;
  if (!layout.names.empty()) {
    return has_column({"from", "source", "src", "node", "row", "user", "head", "i ", "u "}) &&
           has_column(
               {"to", "target", "dst", "dest", "node", "col", "item", "movie", "tail", "j ", "v "});
  }
  const arma::vec nodes = arma::vectorise(top.head_cols(2));
  return a.n_cols < 4 && is_whole(nodes) && nodes.min() >= 0 &&
         arma::vec(arma::unique(nodes)).n_elem < nodes.n_elem - nodes.n_elem / 10;
}

}  // namespace

std::vector<std::string> doubts_of_numbers(const arma::mat& a, const Records& records,
                                           const TableLayout& layout, const TableOptions& options) {
  std::vector<std::string> doubts;
  if (layout.names.empty() && !options.header && could_be_header(a, records, layout)) {
    doubts.emplace_back(
        "the first row is read as data, and could name the columns; 'header: true' "
        "leaves it out, and 'header: false' confirms it");
  }
  if (!options.columns.empty()) return doubts;
  if (!options.is_format_given && could_be_edges(a, layout)) {
    doubts.emplace_back(
        "it is read as a table, and could be an edge list; 'format: edge_list' "
        "reads the adjacency matrix, and 'format: table' confirms it");
  }
  for (Index j = 0; !options.row_names && a.n_cols > 1 && j < a.n_cols; ++j) {
    const std::size_t position = layout.columns[j];
    if (!could_be_index(a, j, layout.names.empty() ? "" : lowercase(layout.names[position])))
      continue;
    doubts.push_back(
        fmt::format("{} is read as data, and could number the rows; '{}' leaves it out",
                    layout.label(position), position == 0 ? "row_names: true" : "columns"));
    break;
  }
  return doubts;
}

}  // namespace sketchlab
