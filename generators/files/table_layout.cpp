#include "sketchlab/generators/files/table_layout.h"

#include <fmt/format.h>

#include <span>

#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

using Cells = std::span<const std::string_view>;

bool is_word(std::string_view cell) { return kind_of_cell(cell) == CellKind::kWord; }
bool is_plain_number(std::string_view cell) { return kind_of_cell(cell) == CellKind::kNumber; }

bool starts_like_number(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("+-.");
  return first != std::string_view::npos && cell[first] >= '0' && cell[first] <= '9';
}

std::size_t filled(Cells record) {
  return record.size() - std::ranges::count_if(record, &std::string_view::empty);
}

// A row of faulty numbers is data too, so that it is refused and not dropped.
bool is_data(Cells record, std::size_t width) {
  if (record.size() != width) {
    const auto is_text = [](std::string_view cell) {
      return !is_missing_cell(cell) && !is_plain_number(cell);
    };
    return std::ranges::any_of(record, is_plain_number) &&
           std::ranges::count_if(record, is_text) < 2;
  }
  if (std::ranges::any_of(record, is_number_cell)) return true;
  const Cells values = record.subspan(width > 1 ? 1 : 0);
  return (filled(values) > 0 && std::ranges::all_of(values, is_missing_cell)) ||
         std::ranges::all_of(record, starts_like_number);
}

// The first value, if the cells count upwards in steps of one.
std::optional<std::int64_t> counts_from(Cells cells) {
  const std::optional<std::int64_t> first = parse_integer(cells.front());
  if (!first || *first < 0 || *first > 9999) return std::nullopt;
  for (std::size_t j = 1; j < cells.size(); ++j) {
    if (parse_integer(cells[j]) != *first + static_cast<std::int64_t>(j)) return std::nullopt;
  }
  return first;
}

// pandas gives this name to a column that had none, which was the index of an earlier table.
bool is_unnamed(const std::string& name) { return name.empty() || name.starts_with("Unnamed: "); }

class LayoutFinder {
 public:
  LayoutFinder(const TableText& source, const Records& records, char delimiter,
               const TableOptions& options)
      : source_(source), records_(records), delimiter_(delimiter), options_(options) {}

  TableLayout find() && {
    while (first_ < records_.size() && !is_data(records_[first_], width_)) ++first_;
    if (width_ > 0) find_header();
    if (width_ == 0 || first_ == records_.size()) {
      throw InputError(
          "{}: it is in no known format, nor a table with a row of numbers: it starts with {}",
          source_.name, quote(source_.text.substr(0, 16)));
    }
    for (std::size_t i = first_; i < records_.size(); ++i) require_width(i);
    if (!header_.empty()) {
      layout_.names = joined(std::vector<std::string>(width_ - header_.size()), names_in(header_));
      layout_.left_out.emplace_back("a header row");
    }
    if (const std::size_t titles = first_ - (header_.empty() ? 0 : 1); titles > 0) {
      layout_.left_out.push_back(fmt::format("{} of text above the data", counted(titles, "line")));
    }
    layout_.columns = given_columns(options_, layout_.names, width_, source_.name);
    if (layout_.columns.empty()) choose_all_columns();
    return std::move(layout_);
  }

 private:
  [[nodiscard]] std::string_view first_cell(std::size_t i) const {
    return records_.start_of(i, 1)[0];
  }

  void find_header() {
    for (std::size_t i = 0; i < first_; ++i) {
      const Record record = records_[i];
      if (record.size() != width_ || filled(record) <= filled(header_)) continue;
      if (2 * filled(record) <= width_ && !record[0].empty()) continue;  // a title, padded
      if (!options_.header.value_or(true)) {
        first_ = i;
        return;
      }
      header_ = record;
    }
    if (!header_.empty() || first_ == records_.size() || find_short_header()) return;
    if (options_.header ? *options_.header : is_numeric_header() || is_symbolic_header()) {
      require_width(first_);
      header_ = records_[first_++];
    }
    require_no_decimal_pairs();
  }

  // Whether the first cells from that record on all pass the test, and differ.
  [[nodiscard]] bool are_distinct(std::size_t from,
                                  const std::function<bool(std::string_view)>& test) const {
    Record labels;
    for (std::size_t i = from; i < records_.size(); ++i) {
      if (!test(labels.emplace_back(first_cell(i)))) return false;
    }
    std::ranges::sort(labels);
    return std::ranges::adjacent_find(labels) == labels.end();
  }

  // R leaves out the cell above its row names, which are distinct words or integers. A title can
  // have as many words, so otherwise the line stays one.
  bool find_short_header() {
    const bool is_numeric = records_.length(first_) + 1 == width_ && first_ + 1 < records_.size();
    if ((!is_numeric && (first_ == 0 || records_.length(first_ - 1) + 1 != width_)) ||
        !options_.header.value_or(true) || !options_.row_names.value_or(true))
      return false;
    const std::size_t data = first_ + (is_numeric ? 1 : 0);
    const Record top = records_[data - 1];
    const auto is_index = [](std::string_view cell) {
      return parse_integer(cell).value_or(-1) >= 0;
    };
    // With `header: true` alone, the first full row could be meant.
    const bool is_settled =
        options_.row_names || (records_.is_quoted(top[0]) && records_.is_quoted(first_cell(data)));
    const bool has_names = are_distinct(data, is_word) && (width_ > 2 || !is_numeric);
    const bool is_index_like =
        width_ > 2 && (is_numeric ? counts_from(top) && are_distinct(data, is_index) &&
                                        parse_integer(first_cell(data)) <= 1
                                  : are_distinct(data, is_index));
    const bool is_title = !is_settled && !is_numeric && (options_.header || is_numeric_header());
    if (is_title || !(is_settled || has_names || is_index_like)) {
      if (!is_numeric && !is_title && options_.columns.empty() && !is_word(first_cell(data))) {
        layout_.doubts.emplace_back(
            "the line above the data is taken for a title, and could name all columns but the "
            "first; 'row_names: true' then leaves that column out");
      }
      return false;
    }
    if (!is_settled && !has_names && options_.columns.empty()) {
      layout_.doubts.emplace_back(
          "the header is one cell short, as R writes it over row names; if that line is a "
          "title, 'row_names: false' reads all columns");
    }
    header_ = top;
    first_ = data;
    return true;
  }

  // Such as "mean,5%,95%" or ",False,True", over plain numbers.
  [[nodiscard]] bool is_symbolic_header() const {
    const Record top = records_[first_];
    if (top.size() != width_ || first_ + 1 == records_.size() ||
        std::ranges::any_of(top, is_plain_number) || std::ranges::none_of(top, is_number_cell))
      return false;
    const Record next = records_[first_ + 1];
    for (std::size_t j = 0; j < std::min(width_, next.size()); ++j) {
      if (!is_missing_cell(top[j]) && is_plain_number(next[j]) &&
          parse_cell(next[j], {}).value_or(0).imag() == 0)
        return true;
    }
    return false;
  }

  // As pandas writes it, or a row of years.
  [[nodiscard]] bool is_numeric_header() const {
    const Record top = records_[first_];
    if (width_ < 2 || top.size() != width_ || first_ + 1 == records_.size()) return false;
    const Record next = records_[first_ + 1];
    const bool corner = !is_number_cell(top[0]);
    const Cells labels = Cells(top).subspan(corner ? 1 : 0);
    const std::optional<std::int64_t> start = counts_from(labels);
    if (top[0].starts_with("Unnamed: ")) return true;
    if (top[0].empty() && (is_word(next[0]) || (start == 0 && next[0] == "0"))) return true;
    const bool suspect = start && labels.size() >= 3 && (*start == 0 || *start >= 1900);
    if (suspect && next.size() == width_ && !counts_from(Cells(next).last(labels.size()))) {
      source_.fail(top[0], "this row could be data or name the columns; set 'header'");
    }
    return false;
  }

  // One heading over "1,5" and "2,25" could be a title over two columns.
  void require_no_decimal_pairs() const {
    if (options_.delimiter != 0 || options_.decimal != 0 || delimiter_ != ',' || width_ != 2 ||
        first_ == 0 || !header_.empty()) {
      return;
    }
    for (std::size_t i = first_; i < records_.size(); ++i) {
      if (!std::ranges::all_of(records_[i], [](auto cell) { return !!parse_integer(cell); }))
        return;
    }
    source_.fail(
        first_cell(first_),
        "this could be two columns or one number; set 'delimiter: comma' or 'decimal: comma'");
  }

  void require_width(std::size_t i) const {
    if (records_.length(i) == width_) return;
    const Record row = records_[i];
    source_.fail(row[std::min(row.size() - 1, width_)],
                 fmt::format("this row has {}, and most have {}. If it is no data, start it with "
                             "#; if it is split wrongly, set 'delimiter' or 'decimal'",
                             counted(row.size(), "cell"), width_));
  }

  // Those without a name, as pandas writes its index; or else one of distinct labels. A title in
  // the middle of its line also has empty cells before it.
  [[nodiscard]] std::size_t row_name_columns(std::size_t voids) const {
    if (width_ == 1 || options_.row_names) return width_ > 1 && *options_.row_names ? 1 : 0;
    const auto& names = layout_.names;
    const std::size_t unnamed = std::ranges::find_if_not(names, is_unnamed) - names.begin();
    const std::size_t later = std::ranges::count_if(names, is_unnamed) - unnamed;
    const auto is_label = [](std::string_view cell) {
      return !is_plain_number(cell) || parse_integer(cell);
    };
    if (unnamed > 0 && unnamed < width_ && later <= voids &&
        (unnamed == 1 || std::ranges::all_of(records_.start_of(first_, unnamed), is_label)))
      return unnamed;
    if (unnamed > 0 && are_distinct(first_, is_label)) return 1;
    bool has_text = false;
    const bool are_labels = are_distinct(first_, [&](std::string_view cell) {
      const CellKind kind = kind_of_cell(cell);
      has_text = has_text || kind == CellKind::kWord ||
                 (kind == CellKind::kAmount && !options_.takes_amounts);
      return kind != CellKind::kMissing && kind != CellKind::kNumber;
    });
    return are_labels && has_text &&
                   (first_ + 1 < records_.size() || !starts_like_number(first_cell(first_)))
               ? 1
               : 0;
  }

  // What a delimiter at either end of each line leaves.
  [[nodiscard]] std::vector<std::size_t> void_columns() const {
    std::vector<std::size_t> voids;
    Record record = records_[first_];
    for (std::size_t j = 0; j < width_; ++j) {
      if (record[j].empty() && (layout_.names.empty() || is_unnamed(layout_.names[j])))
        voids.push_back(j);
    }
    for (std::size_t i = first_; i < records_.size() && !voids.empty(); ++i) {
      records_.read(i, record, voids.back() + 1);
      std::erase_if(voids, [&](std::size_t j) { return !record[j].empty(); });
    }
    return voids;
  }

  void describe_row_names(std::size_t count) {
    const std::string_view example = first_cell(first_);
    const std::string name = layout_.names.empty() ? "" : layout_.names[0];
    layout_.left_out.push_back(count > 1 ? fmt::format("{} first columns of row names", count)
                                         : "a first column of row names");
    if (!name.empty()) layout_.left_out.back() += " (" + quote(name) + ")";
    const std::string_view last = first_cell(records_.size() - 1);
    if (lowercase(last).starts_with("total") || lowercase(last) == "sum") {
      source_.fail(last,
                   "this looks like a row of totals; start it with # to leave it out, or set "
                   "'columns' to keep it");
    }
    if (options_.row_names) return;
    const CellKind kind = kind_of_cell(example);
    if (kind == CellKind::kAmount) {
      layout_.doubts.push_back(fmt::format(
          "{} is left out, and holds amounts such as {}; 'amounts: true' reads them as numbers",
          layout_.label(0), quote(example)));
    } else if (kind == CellKind::kNumber && !parse_integer(example)) {
      layout_.doubts.push_back(
          fmt::format("{} is left out since it has no name, and holds numbers such as {}; "
                      "'row_names: false' reads it",
                      layout_.label(0), quote(example)));
    } else if (kind == CellKind::kWord && starts_like_number(example)) {
      layout_.left_out.back() += " such as " + quote(example);
    }
  }

  void choose_all_columns() {
    const std::vector<std::size_t> voids = void_columns();
    const std::size_t skipped = row_name_columns(voids.size());
    const auto is_void = [&](std::size_t j) { return std::ranges::binary_search(voids, j); };
    const std::size_t leading = std::ranges::lower_bound(voids, skipped) - voids.begin();
    if (skipped > leading) describe_row_names(skipped - leading);
    for (std::size_t j = skipped; j < width_; ++j) {
      if (!is_void(j)) layout_.columns.push_back(j);
    }
    if (!voids.empty()) layout_.left_out.push_back(counted(voids.size(), "empty column"));
    if (layout_.columns.empty()) throw InputError(source_.name + ": the table holds no numbers");
  }

  const TableText& source_;
  const Records& records_;
  char delimiter_;
  const TableOptions& options_;
  std::size_t width_ = records_.width();
  TableLayout layout_;
  std::size_t& first_ = layout_.first_row;
  Record header_;
};

}  // namespace

void TableText::fail(std::string_view cell, const std::string& message) const {
  const std::string_view before = text.substr(0, cell.data() - text.data());
  throw InputError("{}:{}:{}: {}", name, std::ranges::count(before, '\n') + 1,
                   before.size() - before.rfind('\n'), message);
}

std::string TableLayout::label(std::size_t position) const {
  const bool named = !names.empty() && !names[position].empty();
  return fmt::format("column {}{}", position + 1, named ? " (" + quote(names[position]) + ")" : "");
}

std::vector<std::string> names_in(const Record& header) {
  return mapped(header, [](std::string_view cell) {
    std::string text(cell);
    for (std::size_t at = 0; (at = text.find("\"\"", at)) != std::string::npos;)
      text.erase(at++, 1);
    return text;
  });
}

TableLayout find_layout(const TableText& source, const Records& records, char delimiter,
                        const TableOptions& options) {
  return LayoutFinder(source, records, delimiter, options).find();
}

}  // namespace sketchlab
