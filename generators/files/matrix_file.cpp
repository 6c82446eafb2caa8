#include "sketchlab/generators/files/matrix_file.h"

#include <fmt/core.h>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"
#include "sketchlab/generators/files/file_io.h"
#include "sketchlab/generators/files/formats.h"
#include "sketchlab/generators/files/gzip.h"
#include "sketchlab/generators/files/text.h"
#include "sketchlab/generators/input_error.h"

namespace sketchlab {
namespace {

constexpr std::size_t kLeastMapped = 1 << 26;  // bytes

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
  const bool packed = is_gzip(bytes);
  if (packed) bytes = gunzip(bytes, name);
  const std::string extension = lowercase((packed ? path.stem() : path).extension().string());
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
  if (is_gzip(bytes) || bytes.starts_with("PK\x03\x04")) {
    throw InputError(
        name + ": the file is compressed twice, or by zip as .npz and .xlsx are; unpack it first");
  }
  if (bytes.starts_with(kPlinkMagic)) {
    throw InputError(name + ": PLINK genotypes must be unpacked, and have the extension .bed");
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

template <typename Read>
TestMatrix naming_the_file(const std::filesystem::path& path, const Read& read) {
  try {
    return read();
  } catch (const InvalidArgument& refused) {
    throw InputError(path.string() + ": " + refused.what());
  }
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

TestMatrix read_matrix_bytes(std::string bytes, const std::filesystem::path& path,
                             const TableOptions& options) {
  return naming_the_file(path, [&] { return read_by_content(std::move(bytes), path, options); });
}

TestMatrix read_matrix_file(const std::filesystem::path& path, const FileOptions& options) {
  if (path.extension() == ".bed") {
    require_no_table_options(options.table, path);
    return read_plink(path, options.plink);
  }
  if (options.plink.labels || options.plink.coding) {
    const char* given = options.plink.labels ? "labels" : "coding";
    throw ArgumentError(
        given, fmt::format("'{}' is for a .bed file, and {} is not one", given, path.string()));
  }
  if (regular_file_size(path) >= kLeastMapped) {
    if (const auto file = std::make_shared<const MappedFile>(path);
        file->bytes().starts_with("\x93NUMPY")) {
      require_no_table_options(options.table, path);
      return naming_the_file(path, [&] { return map_npy(file, path); });
    }
  }
  return read_matrix_bytes(read_file(path), path, options.table);
}

void write_matrix_file(const std::filesystem::path& path, const TestMatrix& matrix) {
  const std::string extension = lowercase(path.extension().string());
  if (extension == ".npy") {
    std::visit([&](const auto& typed) { write_npy(path, *typed.a); }, matrix.typed);
  } else if (extension == ".mtx") {
    std::visit([&](const auto& typed) { write_matrix_market(path, *typed.a); }, matrix.typed);
  } else if (extension == ".bed" && matrix.genotypes && !matrix.genotypes->file &&
             !matrix.genotypes->populations.empty()) {
    write_plink(path, *matrix.genotypes);
  } else {
    throw InputError(path.string() +
                     ": the extension must be .npy, .mtx, or .bed for generated genotypes");
  }
}

MatrixShape shape_of(const TestMatrix& matrix) {
  MatrixShape shape =
      std::visit([](const auto& typed) { return typed_shape(typed); }, matrix.typed);
  shape.column_names = matrix.column_names;
  if (matrix.genotypes) {
    shape.storage = Storage::kOnDemand;
    shape.bytes = shape.entries() / 4;
    shape.populations = matrix.genotypes->population_names;
  }
  if (matrix.is_mapped) shape.bytes = 8 * shape.vector_pair_bytes();
  return shape;
}

}  // namespace sketchlab
