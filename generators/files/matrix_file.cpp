#include "sketchlab/generators/files/matrix_file.h"

#include <fmt/core.h>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"
#include "sketchlab/generators/files/file_io.h"
#include "sketchlab/generators/files/formats.h"
#include "sketchlab/generators/files/text.h"
#include "sketchlab/generators/input_error.h"

namespace sketchlab {
namespace {

void require_no_table_options(const TableOptions& options, const std::string& name) {
  const char* given = !options.columns.empty()  ? "columns"
                      : options.header          ? "header"
                      : options.delimiter != 0  ? "delimiter"
                      : options.decimal != 0    ? "decimal"
                      : options.missing_as_mean ? "missing"
                                                : nullptr;
  if (given == nullptr) return;
  throw ArgumentError(given, fmt::format("'{}' is for tables, and {} is not one", given, name));
}

TestMatrix read_by_content(std::string bytes, const std::filesystem::path& path,
                           const TableOptions& options) {
  const std::string name = path.string();
  const std::string extension = lowercase(path.extension().string());
  // A table's first cell could look like the start of another format of text.
  const bool named_as_table = extension == ".csv" || extension == ".tsv";
  const auto read_as = [&](const auto& reader, std::string_view content) {
    require_no_table_options(options, name);
    return reader(content, name);
  };
  if (bytes.empty()) throw InputError(name + ": the file is empty");
  if (bytes.starts_with("\x93NUMPY")) return read_as(read_npy, bytes);
  if (bytes.starts_with("\x89PNG")) return read_as(read_png, bytes);
  if (!named_as_table && (bytes.starts_with("P5") || bytes.starts_with("P2"))) {
    return read_as(read_pgm, bytes);
  }
  if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("PK\x03\x04")) {
    throw InputError(name + ": the file is compressed (gzip, zip or .npz); unpack it first");
  }
  std::string text = decode_text(std::move(bytes));
  if (text.starts_with(named_as_table ? "%%" : "%") || extension == ".mtx") {
    return read_as(read_matrix_market, text);
  }
  if (text.find('\0') == std::string::npos) return read_table(std::move(text), name, options);
  throw InputError(
      fmt::format("{}: not a Matrix Market, CSV, .npy, PGM or PNG file: it starts with {}", name,
                  quote(text.substr(0, 16))));
}

template <typename Scalar>
MatrixShape typed_shape(const TypedMatrix<Scalar>& typed) {
  MatrixShape shape{
      .rows = typed.a->rows(), .cols = typed.a->cols(), .is_complex = kIsComplex<Scalar>};
  shape.bytes = 2 * shape.dense_bytes();  // the file's content is held beside the matrix
  if (const auto* sparse = dynamic_cast<const SparseOperator<Scalar>*>(typed.a.get())) {
    shape.storage = Storage::kSparse;
    shape.bytes =
        static_cast<double>(sparse->matrix().n_nonzero) * (64 + 3 * shape.scalar_bytes()) +
        shape.vector_pair_bytes();
  }
  return shape;
}

}  // namespace

TestMatrix read_matrix_file(const std::filesystem::path& path, const TableOptions& options) {
  try {
    return read_by_content(read_file(path), path, options);
  } catch (const InvalidArgument& refused) {
    throw InputError(path.string() + ": " + refused.what());
  }
}

void write_matrix_file(const std::filesystem::path& path, const TestMatrix& matrix) {
  const std::string extension = lowercase(path.extension().string());
  if (extension == ".npy") {
    std::visit([&](const auto& typed) { write_npy(path, *typed.a); }, matrix.typed);
  } else if (extension == ".mtx") {
    std::visit([&](const auto& typed) { write_matrix_market(path, *typed.a); }, matrix.typed);
  } else if (extension == ".bed" && matrix.genotypes) {
    write_plink(path, *matrix.genotypes);
  } else {
    throw InputError(path.string() + ": the extension must be .npy, .mtx, or .bed for genotypes");
  }
}

MatrixShape shape_of(const TestMatrix& matrix) {
  MatrixShape shape =
      std::visit([](const auto& typed) { return typed_shape(typed); }, matrix.typed);
  shape.column_names = matrix.column_names;
  return shape;
}

}  // namespace sketchlab
