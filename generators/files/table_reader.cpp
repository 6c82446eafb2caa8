#include <fmt/format.h>

#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/generators/files/table_layout.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

class TableReader {
 public:
  TableReader(const TableText& source, std::string_view body, char delimiter,
              const TableOptions& options)
      : source_(source),
        options_(options),
        delimiter_(delimiter),
        records_(body, delimiter),
        layout_(find_layout(source, records_, delimiter, options)) {}

  TestMatrix read() {
    const std::vector<std::size_t> empty_rows = find_empty_rows();
    read_numbers(options_.missing == Missing::kMean ? empty_rows : std::vector<std::size_t>());
    if (options_.missing == Missing::kMean) fill_with_means();
    if (options_.missing == Missing::kDrop) drop_incomplete_rows();
    if (imaginary_.is_empty())
      cautions_ = joined(cautions_, doubts_of_numbers(real_, records_, layout_, options_));
    TestMatrix matrix = imaginary_.is_empty()
                            ? dense_test_matrix(std::move(real_), description())
                            : dense_test_matrix(arma::cx_mat(real_, imaginary_), description());
    if (has_truth_values_) cautions_.emplace_back("read true as 1 and false as 0");
    if (!layout_.left_out.empty()) matrix.cautions = {"left out " + join(layout_.left_out, ", ")};
    matrix.cautions = concatenated<std::string>({matrix.cautions, layout_.doubts, cautions_});
    std::vector<std::string> names;
    if (!layout_.names.empty()) {
      names = mapped(layout_.columns, [&](std::size_t j) { return layout_.names[j]; });
      matrix.attached.add(ColumnNames{names});
    }
    matrix.describe = [names, positions = layout_.columns](MatrixShape& shape) {
      shape.column_names = names;
      shape.column_positions = positions;
    };
    return matrix;
  }

 private:
  // For each row of empty cells within the data, the record after it. pandas writes a row of NaN
  // so, and a spreadsheet a spacer.
  std::vector<std::size_t> find_empty_rows() {
    const std::size_t top = layout_.first_row + (layout_.names.empty() ? 1 : 0);
    std::vector<std::size_t> within;
    std::size_t at_the_ends = 0;
    std::size_t blank = 0;
    for (const auto& [next, length] : records_.blanks()) {
      const bool is_inner = next > 0 && next < records_.size();
      if (length != records_.width() || next < layout_.first_row || (next < top && next > 0)) {
        blank += is_inner ? 1 : 0;
      } else if (is_inner) {
        within.push_back(next);
      } else {
        ++at_the_ends;
      }
    }
    if (records_.comments() > 0)
      layout_.left_out.push_back(counted(records_.comments(), "comment"));
    if (blank > 0) layout_.left_out.push_back(counted(blank, "blank line"));
    if (!within.empty() && options_.missing != Missing::kMean) {
      cautions_.push_back(fmt::format(
          "left out {} of missing cells within the data{}", counted(within.size(), "row"),
          options_.missing == Missing::kDrop ? "" : "; 'missing: mean' fills such a row in"));
    }
    const std::size_t unclear = at_the_ends + (records_.width() == 1 ? blank : 0);
    if (unclear > 0 && options_.missing != Missing::kDrop) {
      cautions_.push_back(
          fmt::format("left out {} that could be missing values; with NA in their cells, 'missing: "
                      "mean' fills them in",
                      counted(unclear, "empty row")));
    }
    return within;
  }

  // A missing cell is NaN.
  void read_numbers(const std::vector<std::size_t>& empty_rows) {
    const StoredLayout size{records_.size() - layout_.first_row + empty_rows.size(),
                            layout_.columns.size()};
    require_readable(size);
    rules_.decimal = options_.decimal != 0 ? options_.decimal : detect_decimal();
    real_.set_size(size.rows, size.cols);
    auto empty = empty_rows.begin();
    Record record;
    for (Index i = 0, next = layout_.first_row; i < size.rows; ++i) {
      if (empty != empty_rows.end() && *empty == next) {
        real_.row(i).fill(arma::datum::nan);
        ++empty;
        continue;
      }
      records_.read(next++, record);
      for (Index j = 0; j < size.cols; ++j) {
        const Complex value = number(record[layout_.columns[j]], i, j);
        real_.at(i, j) = value.real();
        if (value.imag() == 0) continue;
        if (imaginary_.is_empty()) {
          require_readable({size.rows, size.cols, true});
          imaginary_.zeros(size.rows, size.cols);
        }
        imaginary_.at(i, j) = value.imag();
      }
    }
  }

  // Without evidence, "1,234" must come out as doubtful, and so must "1.234" between semicolons.
  [[nodiscard]] char detect_decimal() const {
    bool has_point = false;
    Record record;
    for (std::size_t i = layout_.first_row; i < records_.size(); ++i) {
      records_.read(i, record);
      for (const std::size_t j : layout_.columns) {
        if (const char mark = evident_decimal(record[j]); mark != 0) return mark;
        has_point = has_point || record[j].find('.') != std::string_view::npos;
      }
    }
    return delimiter_ == ';' && has_point ? ',' : '.';
  }

  Complex number(std::string_view text, Index i, Index j) {
    const std::optional<Complex> value = parse_cell(text, rules_);
    if (value && std::isfinite(value->real()) && std::isfinite(value->imag())) {
      has_truth_values_ = has_truth_values_ || text.back() == 'e' || text.back() == 'E';
      return *value;
    }
    const CellKind kind = kind_of_cell(text);
    if (options_.missing != Missing::kRefuse && kind == CellKind::kMissing) return arma::datum::nan;
    const std::string cause =
        kind == CellKind::kMissing
            ? "a missing value; 'missing: mean' fills it in, and 'columns' can leave its column out"
        : value                   ? "which is not finite"
        : kind == CellKind::kWord ? "which is not a number; 'columns' chooses the columns to read"
        : kind == CellKind::kAmount && !rules_.takes_amounts
            ? "an amount; 'amounts: true' reads 10% as 0.1 and $3 as 3, and 'columns' can leave it "
              "out"
            : "whose decimal mark is in doubt; 'decimal' settles it";
    const bool could_be_header = i == 0 && layout_.names.empty() && !options_.header;
    source_.fail(
        text,
        fmt::format("{} holds {}, {}{}", layout_.label(layout_.columns[j]),
                    text.empty() ? "nothing" : quote(text), cause,
                    could_be_header ? ". If this row names the columns, set 'header: true'" : ""));
  }

  void fill_with_means() {
    Index filled = 0;
    for (Index j = 0; j < real_.n_cols; ++j) {
      const Indices present = arma::find_finite(real_.col(j));
      const Indices absent = arma::find_nonfinite(real_.col(j));
      if (present.is_empty()) {
        source_.fail(
            records_[layout_.first_row][layout_.columns[j]],
            layout_.label(layout_.columns[j]) + " has no value; leave it out with 'columns'");
      }
      filled += absent.n_elem;
      for (arma::mat* part : {&real_, &imaginary_}) {
        if (part->is_empty()) continue;
        arma::vec column = part->unsafe_col(j);
        column(absent).fill(arma::mean(arma::vec(column(present))));
      }
    }
    if (filled > 0)
      cautions_.push_back("put the column's mean in " + counted(filled, "missing cell"));
  }

  void drop_incomplete_rows() {
    const Indices complete = arma::find_finite(arma::sum(0 * real_, 1));
    if (complete.is_empty()) throw InputError(source_.name + ": every row has a missing cell");
    if (complete.n_elem == real_.n_rows) return;
    cautions_.push_back(fmt::format("left out {} with a missing cell",
                                    counted(real_.n_rows - complete.n_elem, "row")));
    for (arma::mat* part : {&real_, &imaginary_}) {
      if (!part->is_empty()) *part = part->rows(complete).eval();
    }
  }

  [[nodiscard]] std::string description() const {
    const std::map<char, const char*> plurals{
        {',', "commas"}, {';', "semicolons"}, {'\t', "tabs"}, {' ', "blanks"}, {'|', "bars"}};
    if (records_.width() == 1) return "a table of one column";
    return fmt::format("a table delimited by {}, with a decimal {}", plurals.at(delimiter_),
                       rules_.decimal == '.' ? "point" : "comma");
  }

  const TableText& source_;
  const TableOptions& options_;
  char delimiter_;
  Records records_;
  TableLayout layout_;
  CellRules rules_{.is_settled = options_.decimal != 0, .takes_amounts = options_.takes_amounts};
  arma::mat real_;
  arma::mat imaginary_;  // empty until a cell has such a part
  bool has_truth_values_ = false;
  std::vector<std::string> cautions_;
};

TestMatrix read_table(MatrixFile& file, const Arguments& keys) {
  const TableOptions options = table_options(keys);
  const std::string name = file.path;
  const std::string_view text = file.text();
  std::string_view body = text;
  char delimiter = options.delimiter;
  // A spreadsheet's hint, such as "sep=;".
  if (body.starts_with("sep=") && body.find('\n') == 5 && body.find_first_of(",;\t|") == 4) {
    if (delimiter == 0) delimiter = body[4];
    body.remove_prefix(6);
  }
  if (delimiter == 0) delimiter = detect_delimiter(body, options.decimal == ',');
  const TableText source{text, name};
  return TableReader(source, body, delimiter, options).read();
}

}  // namespace

FileFormat table_format() {
  const auto is_text = [](MatrixFile& file, const Arguments&) {
    return file.head_text().find('\0') == std::string::npos;
  };
  return {.key = "table",
          .name = "CSV",
          .clue = Clue::kAnyText,
          .recognises = is_text,
          .read = read_table,
          .keys = table_parameters()};
}

}  // namespace sketchlab
