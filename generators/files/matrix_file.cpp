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

TestMatrix read_by_content(std::string bytes, const std::filesystem::path& path) {
  const std::string name = path.string();
  if (bytes.empty()) throw InputError(name + ": the file is empty");
  if (bytes.starts_with("\x93NUMPY")) return read_npy(bytes, name);
  if (bytes.starts_with("\x89PNG")) return read_png(bytes, name);
  if (bytes.starts_with("P5") || bytes.starts_with("P2")) return read_pgm(bytes, name);
  if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("PK\x03\x04")) {
    throw InputError(name + ": the file is compressed (gzip, zip or .npz); unpack it first");
  }
  const std::string text = decode_text(std::move(bytes));
  if (text.starts_with('%') || lowercase(path.extension().string()) == ".mtx") {
    return read_matrix_market(text, name);
  }
  throw InputError(fmt::format("{}: not a Matrix Market, .npy, PGM or PNG file: it starts with {}",
                               name, quote(text.substr(0, 16))));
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

TestMatrix read_matrix_file(const std::filesystem::path& path) {
  try {
    return read_by_content(read_file(path), path);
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
  return std::visit([](const auto& typed) { return typed_shape(typed); }, matrix.typed);
}

}  // namespace sketchlab
