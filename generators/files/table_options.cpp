#include "sketchlab/generators/files/table_layout.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

const std::vector<Named<char>>& delimiters() {
  static const std::vector<Named<char>> table{
      {"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"bar", '|'}};
  return table;
}

}  // namespace

std::vector<Parameter> table_parameters() {
  return {
      {.name = "columns",
       .type = ParameterType::kTextList,
       .help = "a table's columns to read: names, numbers from 1, or ranges such as 2-9"},
      flag_parameter("header", "whether a table's first row names its columns", ""),
      choice_parameter("delimiter", "between a table's cells", "", names_of(delimiters())),
      choice_parameter("decimal", "a table's decimal mark; the other one may then group thousands",
                       "", {"point", "comma"}),
      choice_parameter(
          "missing",
          "fill a table's empty and NA cells with the mean of their column, or drop their rows", "",
          {"mean", "drop"}),
      flag_parameter("row_names", "whether a table's first column names its rows", ""),
      flag_parameter("amounts", "read a table's 10% as 0.1, and $3 as 3", "")};
}

bool has_table_key(const Arguments& arguments) {
  return std::ranges::any_of(table_parameters(),
                             [&](const Parameter& key) { return arguments.has(key.name); });
}

TableOptions table_options(const Arguments& arguments) {
  TableOptions options{.takes_amounts = arguments.flag_or("amounts", false),
                       .is_format_given = arguments.has("format")};
  if (arguments.has("missing"))
    options.missing = arguments.choice("missing") == "mean" ? Missing::kMean : Missing::kDrop;
  if (arguments.has("row_names")) options.row_names = arguments.flag("row_names");
  if (arguments.has("columns")) options.columns = arguments.texts("columns");
  if (arguments.has("header")) options.header = arguments.flag("header");
  if (arguments.has("delimiter")) options.delimiter = arguments.choice("delimiter", delimiters());
  if (arguments.has("decimal"))
    options.decimal = arguments.choice("decimal") == "point" ? '.' : ',';
  return options;
}

std::size_t find_column(const std::string& word, const std::vector<std::string>& names,
                        std::size_t count) {
  const std::int64_t number = parse_integer(word).value_or(0);
  if (number >= 1 && static_cast<std::size_t>(number) <= count) return number - 1;
  const auto matches = std::ranges::count(names, word);
  if (matches == 1) return std::ranges::find(names, word) - names.begin();
  if (matches > 1) {
    throw InputError("{} columns are named {}; give a number", matches, quote(word));
  }
  constexpr std::size_t kNamesShown = 12;
  std::string known;
  for (std::size_t j = 0; j < std::min(names.size(), kNamesShown); ++j) {
    known += (j == 0 ? ", or one of the names " : ", ") + quote(names[j]);
  }
  throw InputError("there is no column {}; give a number from 1 to {}{}{}", quote(word), count,
                   known, names.size() > kNamesShown ? ", ..." : "");
}

std::vector<std::size_t> given_columns(const TableOptions& options,
                                       const std::vector<std::string>& names, std::size_t width,
                                       const std::string& file) {
  const auto position = [&](const std::string& word) {
    try {
      return find_column(word, names, width);
    } catch (const InputError& error) {
      throw ArgumentError("columns", file + ": " + error.what());
    }
  };
  std::vector<std::size_t> columns;
  for (const std::string& word : options.columns) {
    const std::size_t dash = word.find('-', 1);
    const bool is_range =
        dash != std::string::npos && parse_integer(word.substr(0, dash)) && !contains(names, word);
    const std::size_t from = position(is_range ? word.substr(0, dash) : word);
    const std::size_t to = is_range ? position(word.substr(dash + 1)) : from;
    if (to < from) throw ArgumentError("columns", "the range " + quote(word) + " runs backwards");
    for (std::size_t j = from; j <= to; ++j) columns.push_back(j);
  }
  return columns;
}

}  // namespace sketchlab
