#include "sketchlab/generators/files/nested_input.h"

#include "sketchlab/generators/files/matrix_file.h"
#include "sketchlab/generators/generator.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

arma::mat real_entries(const TestMatrix& matrix, const std::string& parameter) {
  const auto* real = std::get_if<TypedMatrix<double>>(&matrix.typed);
  if (real == nullptr) throw ArgumentError(parameter, parameter + " must be real, not complex");
  return real->a->to_dense();
}

// A plain list of weights may mix its separators, and always has a decimal point.
std::optional<arma::mat> as_plain_list(const std::filesystem::path& path) {
  try {
    std::string text(MatrixFile(path).text());
    const bool commas_separate = text.find_first_of(";\t") == std::string::npos;
    if (!commas_separate && text.find(',') != std::string::npos) return std::nullopt;
    std::ranges::replace_if(
        text, [](char c) { return c == ';' || c == '"' || c == ','; }, ' ');
    const Arguments keys{{{"format", std::string("table")}, {"delimiter", std::string("space")}}};
    const arma::mat list = real_entries(read_matrix_file({path, text}, keys), "weights");
    return list.is_vec() ? std::optional(list) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

NestedEntry entry_under(const Arguments& arguments, const std::string& parameter) {
  if (const NestedEntry* entry = arguments.nested(parameter)) return *entry;
  Arguments keys{{{"file", arguments.file(parameter)}}};
  for (const Parameter& flag : file_generator().parameters) {
    if (flag.fallback == "false") keys.entries.push_back({flag.name, false, true});
  }
  return {&file_generator(), std::make_shared<Arguments>(keys), to_text(keys.at("file"))};
}

std::string with_place_of_keys(const std::string& advice, const Arguments& arguments,
                               const std::string& parameter) {
  const NestedEntry entry = entry_under(arguments, parameter);
  if (!entry.arguments->has("file") || entry.label != to_text(entry.arguments->at("file")))
    return advice;
  for (const Parameter& key : file_generator().parameters) {
    if (advice.find("'" + key.name + "'") == std::string::npos &&
        advice.find("'" + key.name + ": ") == std::string::npos)
      continue;
    return fmt::format("{}. Such a key goes into an entry, as in {}: {{file: {}, {}: ...}}", advice,
                       parameter, entry.label, key.name);
  }
  return advice;
}

MatrixShape nested_shape(const Arguments& arguments, const std::string& parameter) {
  const NestedEntry entry = entry_under(arguments, parameter);
  try {
    MatrixShape shape = matrix_shape(generator_of(entry), *entry.arguments);
    for (std::string& note : shape.notes) note = with_place_of_keys(note, arguments, parameter);
    return shape;
  } catch (const InputError& error) {
    throw ArgumentError(parameter, with_place_of_keys(error.what(), arguments, parameter));
  }
}

arma::mat dense_argument(const Arguments& arguments, const std::string& parameter) {
  const NestedEntry entry = entry_under(arguments, parameter);
  return real_entries(build_matrix(generator_of(entry), *entry.arguments), parameter);
}

Weights read_weights(const Arguments& arguments, const std::string& parameter) {
  const std::string name = entry_under(arguments, parameter).arguments->file("file");
  Weights weights;
  std::optional<arma::mat> entries;
  try {
    const MatrixShape shape = nested_shape(arguments, parameter);
    if (shape.shorter_side() != 1) {
      const std::string cause = fmt::format(
          "{}: weights must be one row or one column, not {} x {}; 'columns' chooses one", name,
          shape.rows, shape.cols);
      throw ArgumentError(parameter, with_place_of_keys(cause, arguments, parameter));
    }
    weights.notes = shape.notes;
    entries = dense_argument(arguments, parameter);
  } catch (const ArgumentError&) {
    if (arguments.nested(parameter) == nullptr) entries = as_plain_list(name);
    if (!entries) throw;
  }
  weights.values.assign(entries->begin(), entries->end());
  if (const Index least = entries->index_min(); weights.values[least] < 0) {
    throw ArgumentError(parameter, "{}: weight {} is {}, and none may be negative", name, least + 1,
                        weights.values[least]);
  }
  if (entries->max() == 0) throw ArgumentError(parameter, name + ": there is no positive weight");
  return weights;
}

}  // namespace sketchlab
