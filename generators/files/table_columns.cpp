// Which columns of a table are read where the entry names none: all but row names and empty ones.
#include <fmt/format.h>

#include "sketchlab/generators/files/table_layout.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

// pandas gives this name to a column that had none, which was the index of an earlier table.
bool is_unnamed(const std::string& name) { return name.empty() || name.starts_with("Unnamed: "); }

class ColumnChooser {
 public:
  ColumnChooser(const TableText& source, const Records& records, const TableOptions& options,
                TableLayout& layout)
      : source_(source), records_(records), options_(options), layout_(layout) {}

  void choose() {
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

 private:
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
    if (unnamed > 0 && records_.start_distinctly(first_, is_label)) return 1;
    bool has_text = false;
    const bool are_labels = records_.start_distinctly(first_, [&](std::string_view cell) {
      const CellKind kind = kind_of_cell(cell);
      has_text = has_text || kind == CellKind::kWord ||
                 (kind == CellKind::kAmount && !options_.takes_amounts);
      return kind != CellKind::kMissing && kind != CellKind::kNumber;
    });
    return are_labels && has_text &&
                   (first_ + 1 < records_.size() ||
                    !starts_like_number(records_.first_cell(first_)))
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
    const std::string_view example = records_.first_cell(first_);
    const std::string name = layout_.names.empty() ? "" : layout_.names[0];
    layout_.left_out.push_back(count > 1 ? fmt::format("{} first columns of row names", count)
                                         : "a first column of row names");
    if (!name.empty()) layout_.left_out.back() += " (" + quote(name) + ")";
    const std::string_view last = records_.first_cell(records_.size() - 1);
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

  const TableText& source_;
  const Records& records_;
  const TableOptions& options_;
  TableLayout& layout_;
  std::size_t width_ = records_.width();
  std::size_t first_ = layout_.first_row;
};

}  // namespace

void choose_all_columns(const TableText& source, const Records& records,
                        const TableOptions& options, TableLayout& layout) {
  ColumnChooser(source, records, options, layout).choose();
}

}  // namespace sketchlab
