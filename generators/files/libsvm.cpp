// LIBSVM and SVMlight: on each line a label, and then INDEX:VALUE for each entry of that row.
#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/generators/files/table.h"
#include "sketchlab/support/text.h"
#include "sketchlab/support/token_lines.h"

namespace sketchlab {
namespace {

struct Feature {
  Index index = 0;
  double value = 0;
};

std::optional<Feature> libsvm_feature(std::string_view token) {
  const std::size_t colon = token.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const auto index = parse_integer(token.substr(0, colon));
  const auto value = parse_real(token.substr(colon + 1));
  if (!index || *index < 0 || *index >= INT32_MAX || !value || !std::isfinite(*value))
    return std::nullopt;
  return Feature{static_cast<Index>(*index), *value};
}

// A time of day such as 12:30 would pass for a feature, so some must look otherwise.
bool is_libsvm(MatrixFile& file, const Arguments& keys) {
  if (has_table_key(keys)) return false;
  if (file.is_named(".svm") || file.is_named(".libsvm")) return true;
  const auto is_time = [](std::string_view token) {
    return token.size() == 5 && token[2] == ':' && token < "24" && token.substr(3) >= "00" &&
           token.substr(3) < "60";
  };
  TokenLines lines(file.head_text(), "");
  for (int tried = 0; tried < 100 && lines.next_without('#'); ++tried) {
    const std::vector<std::string_view>& tokens = lines.tokens();
    if (tokens[0].find_first_not_of("+-.,:0123456789eE") != std::string_view::npos) return false;
    if (tokens.size() == 1) continue;
    if (!tokens[1].starts_with("qid:") && !libsvm_feature(tokens[1])) return false;
    if (!is_time(tokens[1])) return true;
  }
  return false;
}

TestMatrix read_libsvm(MatrixFile& file, const Arguments& /*keys*/) {
  const std::string_view text = file.text();
  const auto most_rows = static_cast<Index>(std::ranges::count(text, '\n') + 1);
  StoredMatrix stored =
      StoredMatrix::with_room({.rows = most_rows, .cols = 1, .is_sparse = true, .is_by_rows = true},
                              std::ranges::count(text, ':'));
  std::vector<double> labels;
  Index first_index = 1;
  Index last_index = 0;
  TokenLines lines(text, file.path);
  for (stored.rows = 0; lines.next_without('#'); ++stored.rows) {
    const std::vector<std::string_view>& tokens = lines.tokens();
    // A row of a problem with several labels may have none.
    const bool has_label = tokens[0].find(':') == std::string_view::npos;
    if (const auto label = parse_real(tokens[0]); label && std::isfinite(*label)) {
      labels.push_back(*label);
    } else if (has_label && tokens[0].find(',') == std::string_view::npos) {
      lines.fail(0, "the label must be a finite number, not " + quote(tokens[0]));
    }
    std::vector<Index> indices;
    for (std::size_t i = has_label ? 1 : 0; i < tokens.size() && !tokens[i].starts_with('#'); ++i) {
      if (tokens[i].starts_with("qid:")) continue;
      const std::optional<Feature> feature =
          libsvm_feature(tokens[i].substr(0, tokens[i].find('#')));
      if (!feature)
        lines.fail(i, "expected INDEX:VALUE with a finite value, not " + quote(tokens[i]));
      stored.add(stored.rows, indices.emplace_back(feature->index), feature->value);
      first_index = std::min(first_index, feature->index);
      last_index = std::max(last_index, feature->index);
      if (tokens[i].find('#') != std::string_view::npos) break;
    }
    std::ranges::sort(indices);
    if (const auto twice = std::ranges::adjacent_find(indices); twice != indices.end())
      lines.fail(0, fmt::format("this row has the index {} twice", *twice));
  }
  // scikit-learn counts from 0, and may say so in a comment.
  if (file.head_text().find("# Column indices are zero-based") != std::string_view::npos)
    first_index = 0;
  for (std::size_t i = 1; i < stored.places.size(); i += 2) stored.places[i] -= first_index;
  stored.cols = last_index + 1 - first_index;
  const bool has_response = labels.size() == stored.rows;
  stored.note = fmt::format("LIBSVM, with indices from {}", first_index);
  stored.cautions = {has_response
                         ? "the LIBSVM label is no column; it is the response of least squares"
                         : "left out the LIBSVM labels, since not every row has just one"};
  TestMatrix matrix = to_test_matrix(std::move(stored));
  if (has_response) attach_response(labels, matrix);
  return matrix;
}

}  // namespace

FileFormat libsvm_format() {
  return {.key = "libsvm",
          .name = "LIBSVM",
          .clue = Clue::kText,
          .recognises = is_libsvm,
          .read = read_libsvm};
}

}  // namespace sketchlab
