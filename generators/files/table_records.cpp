#include "sketchlab/generators/files/table_records.h"

#include <algorithm>
#include <map>

#include "sketchlab/generators/files/stored_matrix.h"

namespace sketchlab {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

std::string_view trimmed(std::string_view text) {
  const auto is_plain = [](unsigned char c) { return c > ' ' && c < 0x80; };
  if (text.empty() || (is_plain(text.front()) && is_plain(text.back()))) return text;
  for (std::size_t before = kNowhere; text.size() != before;) {
    before = text.size();
    for (const std::string_view blank : {" ", "\t", "\xC2\xA0"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

// A spreadsheet's error values start with # too, and are cells. So may a name start with %.
bool is_comment(std::string_view line, char delimiter) {
  if (line.starts_with('%')) {
    return line.size() == 1 || line[1] == '%' ||
           (line[1] == ' ' && (delimiter == ' ' || line.find(delimiter) == kNowhere));
  }
  const auto starts_line = [&](std::string_view error) { return line.starts_with(error); };
  return line.starts_with('#') &&
         std::ranges::none_of(
             std::initializer_list<std::string_view>{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!",
                                                     "#NAME?", "#NULL!", "#####,", "#####;"},
             starts_line);
}

class Cursor {
 public:
  Cursor(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] std::string_view line() const { return rest_.substr(0, rest_.find('\n')); }
  void skip_line() { rest_.remove_prefix(std::min(rest_.size(), line().size() + 1)); }

  [[nodiscard]] std::size_t unread() const { return rest_.size(); }

  // Calls use(cell) until that returns false.
  template <typename Use>
  void read_record(const Use& use) {
    for (bool more = true; more;) {
      rest_.remove_prefix(past_blanks(0));
      if (!use(take_cell())) return;
      if (delimiter_ == ' ') rest_.remove_prefix(past_blanks(0));
      more = !rest_.empty() && rest_[0] != '\n';
      if (!rest_.empty() && (!more || delimiter_ != ' ')) rest_.remove_prefix(1);
    }
  }

 private:
  [[nodiscard]] bool ends_cell(std::size_t at) const {
    return at == rest_.size() || rest_[at] == '\n' || rest_[at] == delimiter_ ||
           (delimiter_ == ' ' && rest_[at] == '\t');
  }

  [[nodiscard]] std::size_t past_blanks(std::size_t at) const {
    while (at < rest_.size() && (rest_[at] == ' ' || (rest_[at] == '\t' && delimiter_ != '\t')))
      ++at;
    return at;
  }

  // A quote that does not close at the end of a cell is ordinary text.
  std::string_view take_cell() {
    std::size_t close = rest_.starts_with('"') ? rest_.find('"', 1) : kNowhere;
    while (close != kNowhere && rest_.substr(close).starts_with("\"\"")) {
      close = rest_.find('"', close + 2);
    }
    std::size_t end = close == kNowhere   ? 0
                      : delimiter_ == ' ' ? close + 1
                                          : past_blanks(close + 1);
    const bool quoted = close != kNowhere && ends_cell(end);
    if (!quoted) {
      for (end = 0; !ends_cell(end);) ++end;
    }
    const std::string_view cell = quoted ? rest_.substr(1, close - 1) : rest_.substr(0, end);
    rest_.remove_prefix(end);
    return trimmed(cell);
  }

  std::string_view rest_;
  char delimiter_;
};

// Among the cells of the records from the first that has the full width and a number.
double share_of_numbers(const Records& records) {
  constexpr std::size_t kCellsTried = 1000;
  const std::size_t width = records.width();
  double numbers = 0;
  double cells = 0;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const Record record = records.start_of(i, kCellsTried);
    const auto found = std::ranges::count_if(record, is_number_cell);
    if (cells == 0 && (found == 0 || records.length(i) != width)) continue;
    numbers += static_cast<double>(found);
    cells += static_cast<double>(record.size()) -
             static_cast<double>(std::ranges::count_if(record, is_missing_cell));
  }
  return width > 1 && numbers > 0 ? numbers / cells : 0;
}

}  // namespace

Records::Records(std::string_view text, char delimiter, std::size_t most)
    : text_(text), delimiter_(delimiter) {
  const auto require_room_for = [&](std::size_t count, std::size_t bytes_of_each,
                                    const char* what) {
    require_room(static_cast<double>(text.size() + bytes_of_each * count),
                 fmt::format("a table with {} {}", count, what));
  };
  if (most == kAll) {
    const std::size_t lines = std::ranges::count(text, '\n') + 1;
    require_room_for(lines, 48, "lines");
    records_.reserve(lines);
  }
  std::map<std::size_t, std::size_t> counts;
  std::size_t longest = 0;
  for (Cursor cursor(text, delimiter); !cursor.done() && size() < most;) {
    const std::string_view line = cursor.line();
    if (is_comment(trimmed(line), delimiter)) {
      ++comments_;
      cursor.skip_line();
      continue;
    }
    Extent record{text.size() - cursor.unread(), 0};
    bool is_filled = false;
    bool has_number = false;
    cursor.read_record([&](std::string_view cell) {
      ++record.length;
      is_filled = is_filled || !cell.empty();
      has_number = has_number || is_number_cell(cell);
      return true;
    });
    if (has_number) ++counts[record.length];
    longest = std::max(longest, record.length);
    if (is_filled) {
      records_.push_back(record);
    } else if (most == kAll) {
      const bool is_spaces = delimiter == ' ' && line.find('"') == kNowhere;
      blanks_.push_back({size(), line.empty() ? 0 : is_spaces ? line.size() + 1 : record.length});
    }
  }
  if (most == kAll) require_room_for(longest, 128, "columns");
  std::pair<std::size_t, std::size_t> commonest;  // its count, and the length
  for (const auto& one : counts) commonest = std::max(commonest, {one.second, one.first});
  width_ = commonest.second;
}

void Records::read(std::size_t i, Record& cells, std::size_t most) const {
  cells.clear();
  Cursor(text_.substr(records_[i].start), delimiter_).read_record([&](std::string_view cell) {
    cells.push_back(cell);
    return cells.size() < most;
  });
}

bool Records::start_distinctly(std::size_t from,
                               const std::function<bool(std::string_view)>& test) const {
  Record labels;
  for (std::size_t i = from; i < size(); ++i) {
    if (!test(labels.emplace_back(first_cell(i)))) return false;
  }
  std::ranges::sort(labels);
  return std::ranges::adjacent_find(labels) == labels.end();
}

char detect_delimiter(std::string_view text, bool decimal_comma) {
  constexpr std::size_t kRecordsTried = 100;
  const bool comma_allowed = !decimal_comma || text.find("\",") != kNowhere;
  char best = '\t';
  double best_share = 0;
  for (const char delimiter : {'\t', ';', ',', '|', ' '}) {
    if (delimiter == ',' && !comma_allowed) continue;
    const double share = share_of_numbers(Records(text, delimiter, kRecordsTried));
    // "1;2,5" has numbers under a comma too, so a later candidate must do clearly better.
    if (share <= 1.5 * best_share && !(share == 1 && best_share < 1)) continue;
    best = delimiter;
    best_share = share;
  }
  return best;
}

char delimiter_of_words(std::string_view text) {
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    const Records top(text, delimiter, 1);
    // The commas of networkx's attributes split nothing.
    if (top.size() == 1 && top.length(0) > 1 && top.start_of(0, 1)[0].find(" {") == kNowhere)
      return delimiter;
  }
  return ' ';
}

}  // namespace sketchlab
