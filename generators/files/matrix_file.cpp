#include "sketchlab/generators/files/matrix_file.h"

#include <mutex>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"
#include "sketchlab/algorithms/operators/transforms.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/generators/generator.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/memory.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

std::vector<std::string> format_keys() {
  std::vector<std::string> keys = mapped(file_formats(), &FileFormat::key);
  std::erase(keys, "");
  return keys;
}

const FileFormat& format_of(MatrixFile& file, const Arguments& arguments) {
  const std::string_view head = file.head();
  if (arguments.has("format"))
    return *std::ranges::find(file_formats(), arguments.choice("format"), &FileFormat::key);
  for (const Clue clue : {Clue::kSignature, Clue::kText, Clue::kAnyText}) {
    for (const FileFormat& format : file_formats()) {
      if (format.clue == clue && format.recognises(file, arguments)) return format;
    }
  }
  throw InputError("{}: it is in no known format: it starts with {}. The formats are {}",
                   file.path.string(), quote(head.substr(0, 16)), list_alternatives(format_keys()));
}

void require_own_keys(const FileFormat& format, const MatrixFile& file,
                      const Arguments& arguments) {
  for (const Argument& key : arguments.entries) {
    std::vector<std::string> owners;
    for (const FileFormat& other : file_formats()) {
      if (find_named(other.keys, key.name) != nullptr) owners.push_back(other.key);
    }
    if (owners.empty() || contains(owners, format.key)) continue;
    throw ArgumentError(key.name, "'{}' is for the format {}, and {} is read as {}", key.name,
                        list_alternatives(owners), file.path.string(), format.key);
  }
}

template <typename Scalar>
MatrixShape typed_shape(const TypedMatrix<Scalar>& typed) {
  MatrixShape shape{
      .rows = typed.a->rows(), .cols = typed.a->cols(), .is_complex = kIsComplex<Scalar>};
  const auto* sparse = dynamic_cast<const SparseOperator<Scalar>*>(typed.a.get());
  if (sparse != nullptr) shape.storage = Storage::kSparse;
  shape.bytes =
      bytes_to_read({shape.rows, shape.cols, shape.is_complex, sparse != nullptr},
                    sparse != nullptr ? static_cast<double>(sparse->matrix().n_nonzero) : 0);
  return shape;
}

// Such as "the columns 'a' and 'b'".
std::string columns_called(const Indices& columns, const std::vector<std::string>& names) {
  constexpr Index kMostNamed = 5;
  std::vector<std::string> words;
  for (const Index j : columns.head(std::min(columns.n_elem, kMostNamed)).eval())
    words.push_back(names.empty() || names[j].empty() ? std::to_string(j + 1) : quote(names[j]));
  if (columns.n_elem > kMostNamed) words.push_back(counted(columns.n_elem - kMostNamed, "other"));
  return (columns.n_elem == 1 ? "the column " : "the columns ") + join(words, ", ");
}

// Planning reads a file to learn its shape. The matrix then stays here for all later uses, while
// those that stay take at most an eighth of the memory.
class ParsedFiles {
 public:
  void keep(const std::string& key, const TestMatrix& matrix, double bytes) {
    const std::scoped_lock lock(mutex_);
    kept_.erase(key);
    double total = bytes;
    for (const auto& other : kept_) total += other.second.second;
    if (total <= usable_memory() / 8) kept_.emplace(key, std::pair(matrix, bytes));
  }

  std::optional<TestMatrix> find(const std::string& key) {
    const std::scoped_lock lock(mutex_);
    const auto found = kept_.find(key);
    return found != kept_.end() ? std::optional(found->second.first) : std::nullopt;
  }

 private:
  std::mutex mutex_;
  std::map<std::string, std::pair<TestMatrix, double>> kept_;
};

ParsedFiles& parsed_files() {
  static ParsedFiles files;
  return files;
}

// A file that has been written since has another key.
std::string reading_key(const Arguments& arguments) {
  std::string key = arguments.label();
  for (const Named<std::filesystem::path>& file : input_files(arguments)) {
    std::error_code absent;
    key += fmt::format(" {} {} {}", file.value.string(), file_size(file.value, absent),
                       last_write_time(file.value, absent).time_since_epoch().count());
  }
  return key;
}

TestMatrix file_matrix(const Arguments& arguments, const RandomStream& /*stream*/) {
  if (auto parsed = parsed_files().find(reading_key(arguments))) return std::move(*parsed);
  return read_matrix_file(arguments.file("file"), arguments);
}

MatrixShape file_shape(const Arguments& arguments) {
  const std::string key = reading_key(arguments);
  const TestMatrix matrix = file_matrix(arguments, RandomStream(0));
  MatrixShape shape = shape_of(matrix);
  parsed_files().keep(key, matrix, shape.bytes);
  for (const std::string& caution : cautions_of(matrix, arguments)) {
    shape.notes.push_back(arguments.file("file").filename().string() + ": " + caution);
  }
  return shape;
}

std::vector<Parameter> file_parameters() {
  std::vector<Parameter> parameters{
      {.name = "file", .type = ParameterType::kFile, .help = "relative to the config"}};
  for (const FileFormat& format : file_formats()) {
    for (const Parameter& key : format.keys) {
      if (find_named(parameters, key.name) == nullptr) parameters.emplace_back(key).optional = true;
    }
  }
  parameters.push_back(if_given(choice_parameter(
      "format", "in place of the one that the content suggests", "", format_keys())));
  return parameters;
}

}  // namespace

TestMatrix read_as(const FileFormat& format, MatrixFile& file, const Arguments& arguments) {
  if (!format.read) {
    throw InputError(
        "{}: it is {}, which {}. Convert it with: {}", file.path.string(), format.name,
        format.library.empty() ? "is not read" : "is not built in, for lack of " + format.library,
        fmt::format(fmt::runtime(format.conversion), shell_word(file.path)));
  }
  require_own_keys(format, file, arguments);
  return format.read(file, arguments);
}

TestMatrix read_matrix_file(MatrixFile file, const Arguments& arguments) {
  try {
    return read_as(format_of(file, arguments), file, arguments);
  } catch (const InvalidArgument& refused) {
    throw InputError(file.path.string() + ": " + refused.what());
  }
}

void write_matrix_file(const std::filesystem::path& path, const TestMatrix& matrix) {
  std::vector<std::string> extensions;
  for (const FileFormat& format : file_formats()) {
    if (!format.write) continue;
    if (format.extension == lowercase(path.extension().string())) return format.write(path, matrix);
    extensions.push_back(format.extension);
  }
  throw InputError(path.string() + ": the extension must be " + list_alternatives(extensions));
}

std::vector<std::string> cautions_of(const TestMatrix& matrix, const Arguments& arguments) {
  std::vector<std::string> cautions = matrix.cautions;
  if (!arguments.flag_or("standardize", false)) return cautions;
  const bool is_turned = arguments.flag("transpose");
  const arma::vec spreads = std::visit(
      [&](const auto& typed) {
        return relative_deviations(is_turned ? *transposed(typed.a) : *typed.a);
      },
      matrix.typed);
  const auto names = is_turned ? std::vector<std::string>() : shape_of(matrix).column_names;
  if (const Indices constant = arma::find(spreads <= kConstantSpread); !constant.is_empty())
    cautions.push_back("'standardize' makes zeros of what is constant up to rounding: " +
                       columns_called(constant, names));
  // A few units in the last place of a single-precision number.
  if (const Indices faint = arma::find(spreads > kConstantSpread && spreads < 3e-7);
      !faint.is_empty()) {
    cautions.push_back(
        fmt::format("'standardize' magnifies what could be rounding errors, since the first six "
                    "digits never change in {}",
                    columns_called(faint, names)));
  }
  return cautions;
}

MatrixShape shape_of(const TestMatrix& matrix) {
  MatrixShape shape =
      std::visit([](const auto& typed) { return typed_shape(typed); }, matrix.typed);
  if (matrix.describe) matrix.describe(shape);
  return shape;
}

std::vector<Named<std::filesystem::path>> input_files(const Arguments& arguments) {
  std::vector<Named<std::filesystem::path>> files;
  for (const Named<std::filesystem::path>& file : arguments.files()) {
    files.push_back(file);
    for (const FileFormat& format : file_formats()) {
      if (file.value.extension() != format.extension) continue;
      for (const std::string& beside : format.companions) {
        files.emplace_back(file).value.replace_extension(beside);
      }
    }
  }
  return files;
}

const Generator& file_generator() {
  static const Generator generator = with_transforms(
      {{"file", "A matrix from a file", file_parameters()}, file_shape, file_matrix});
  return generator;
}

}  // namespace sketchlab
