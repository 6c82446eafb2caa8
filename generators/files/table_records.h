// Delimited text as records of cells, without its comments and blank lines.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "sketchlab/generators/files/table_cells.h"

namespace sketchlab {

// Cells are views of the text, without their quotes and the blanks around them.
using Record = std::vector<std::string_view>;

// It keeps where each record starts, and splits one when it is asked for. Throws InvalidArgument if
// even that would not fit in the memory.
class Records {
 public:
  static constexpr std::size_t kAll = std::string_view::npos;

  // A blank as the delimiter stands for any run of blanks and tabs.
  Records(std::string_view text, char delimiter, std::size_t most = kAll);

  [[nodiscard]] std::size_t size() const { return records_.size(); }
  [[nodiscard]] std::size_t length(std::size_t i) const { return records_[i].length; }

  // At most so many cells.
  void read(std::size_t i, Record& cells, std::size_t most = kAll) const;
  [[nodiscard]] Record start_of(std::size_t i, std::size_t most) const {
    Record cells;
    read(i, cells, most);
    return cells;
  }
  [[nodiscard]] Record operator[](std::size_t i) const { return start_of(i, kAll); }

  [[nodiscard]] std::string_view first_cell(std::size_t i) const { return start_of(i, 1)[0]; }

  // Whether the first cells from that record on all pass the test, and differ.
  [[nodiscard]] bool start_distinctly(std::size_t from,
                                      const std::function<bool(std::string_view)>& test) const;

  [[nodiscard]] bool is_quoted(std::string_view cell) const {
    return cell.data() > text_.data() && cell.data()[-1] == '"';
  }

  // The commonest length of the records that hold a number; 0 if none does.
  [[nodiscard]] std::size_t width() const { return width_; }

  [[nodiscard]] std::size_t comments() const { return comments_; }

  struct Blank {
    std::size_t next;    // the record after it
    std::size_t length;  // its cells, which are all empty; 0 if the line has nothing at all
  };
  [[nodiscard]] const std::vector<Blank>& blanks() const { return blanks_; }

 private:
  struct Extent {
    std::size_t start;
    std::size_t length;
  };

  std::string_view text_;
  char delimiter_;
  std::vector<Extent> records_;
  std::vector<Blank> blanks_;
  std::size_t width_ = 0;
  std::size_t comments_ = 0;
};

// The one under which the first records hold the largest share of numbers. With a decimal comma,
// a comma can delimit only quoted cells.
char detect_delimiter(std::string_view text, bool decimal_comma);

// For text that need hold no number: the first that splits its first record.
char delimiter_of_words(std::string_view text);

}  // namespace sketchlab
