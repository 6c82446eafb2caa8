#include "sketchlab/generators/files/table_layout.h"

#include <fmt/format.h>

#include <span>

#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

using Cells = std::span<const std::string_view>;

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
    if (layout_.columns.empty()) choose_all_columns(source_, records_, options_, layout_);
    return std::move(layout_);
  }

 private:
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

  // R leaves out the cell above its row names. A title can have as many words, so unless a key or
  // R's quotes settle it, the first column must look like row names.
  bool find_short_header() {
    if (!options_.header.value_or(true) || !options_.row_names.value_or(true)) return false;
    const bool is_of_numbers =
        records_.length(first_) + 1 == width_ && first_ + 1 < records_.size();
    const std::size_t data = first_ + (is_of_numbers ? 1 : 0);
    if (data == 0 || records_.length(data - 1) + 1 != width_) return false;
    const Record top = records_[data - 1];
    const bool is_settled = options_.row_names || (records_.is_quoted(top[0]) &&
                                                   records_.is_quoted(records_.first_cell(data)));
    // The line under a title may be the header.
    if (!is_settled && !is_of_numbers && (options_.header || is_numeric_header())) return false;
    if (!is_settled && !records_.start_distinctly(data, is_word) &&
        !is_over_row_numbers(data, is_of_numbers))
      return false;
    header_ = top;
    first_ = data;
    return true;
  }

  // Either answer leaves a doubt. A short line of numbers must be over 0, 1, ... or 1, 2, ...
  bool is_over_row_numbers(std::size_t data, bool is_of_numbers) {
    std::int64_t expected =
        std::min<std::int64_t>(1, parse_integer(records_.first_cell(data)).value_or(0));
    const auto is_row_number = [&](std::string_view cell) {
      const std::int64_t number = parse_integer(cell).value_or(-1);
      return number >= 0 && (!is_of_numbers || number == expected++);
    };
    const bool is_so = width_ > 2 && records_.start_distinctly(data, is_row_number);
    if (!options_.columns.empty() || is_word(records_.first_cell(data))) return is_so;
    layout_.doubts.emplace_back(
        is_so ? "the header is one cell short, as R writes it over row names; if that line is a "
                "title, 'row_names: false' reads all columns"
              : "the line above the data is taken for a title, and could name all columns but the "
                "first; 'row_names: true' then leaves that column out");
    return is_so;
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
        records_.first_cell(first_),
        "this could be two columns or one number; set 'delimiter: comma' or 'decimal: comma'");
  }

  void require_width(std::size_t i) const {
    if (records_.length(i) == width_) return;
    const Record row = records_[i];
    source_.fail(row[std::min(row.size() - 1, width_)],
                 fmt::format("this row has {}, and most have {}. If it is no data, start it with "
                             "#; if it is split wrongly, set 'delimiter' or 'decimal'{}",
                             counted(row.size(), "cell"), width_,
                             i == first_ && row.size() + 1 == width_
                                 ? "; if it is a header over row names, set 'row_names: true'"
                                 : ""));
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
