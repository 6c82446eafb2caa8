#include "sketchlab/experiments/tasks/reference.h"

#include <cstring>

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/generators/files/file_io.h"
#include "sketchlab/generators/input_error.h"

namespace sketchlab {
namespace {

constexpr double kFlopsWorthCaching = 2e10;  // about a second
constexpr std::size_t kHashLength = 32;

// The cache file is a hash of the rest, then the values and both sets of vectors as in memory.
template <typename Scalar>
void write_cache(const std::filesystem::path& path, const SvdFactors<Scalar>& svd) {
  std::string bytes;
  const auto append = [&](const auto& part) {
    bytes.append(reinterpret_cast<const char*>(part.memptr()), part.n_elem * sizeof(part[0]));
  };
  append(svd.values);
  append(svd.left);
  append(svd.right);
  try {
    create_folder(path.parent_path());
    write_file(path, content_hash(bytes) + bytes);
  } catch (const WriteError&) {
    return;  // only time is lost
  }
}

// False if the file is absent, damaged or has too few vectors.
template <typename Scalar>
bool read_cache(const std::filesystem::path& path, const MatrixShape& shape, Index vectors,
                SvdFactors<Scalar>& svd) {
  std::string file;
  try {
    file = read_file(path);
  } catch (const InputError&) {
    return false;
  }
  const std::size_t fixed = kHashLength + shape.shorter_side() * sizeof(double);
  const std::size_t pair = (shape.rows + shape.cols) * sizeof(Scalar);
  if (file.size() < fixed + vectors * pair) return false;
  std::string_view bytes = std::string_view(file).substr(kHashLength);
  if (!file.starts_with(content_hash(bytes))) return false;
  const auto take = [&](auto& part, Index rows, Index cols) {
    part.set_size(rows, cols);
    std::memcpy(part.memptr(), bytes.data(), part.n_elem * sizeof(part[0]));
    bytes.remove_prefix(part.n_elem * sizeof(part[0]));
  };
  const Index stored = (file.size() - fixed) / pair;
  take(svd.values, shape.shorter_side(), 1);
  take(svd.left, shape.rows, stored);
  take(svd.right, shape.cols, stored);
  return true;
}

}  // namespace

Effort dense_svd_effort(const MatrixShape& shape) {
  const auto side = static_cast<double>(shape.shorter_side());
  return {.flops = 5 * shape.dense_bytes() * side,
          .bytes = 4 * shape.dense_bytes() + 6 * side * side * shape.scalar_bytes()};
}

Effort reference_effort(const MatrixShape& shape) {
  return shape.svd_known ? Effort{} : dense_svd_effort(shape);
}

bool scores_on_copy(const MatrixShape& shape) {
  return shape.storage == Storage::kOnDemand && shape.entries() <= 1 << 25;
}

template <typename Scalar>
SvdFactors<Scalar> reference_svd(const TypedMatrix<Scalar>& matrix, Index vectors,
                                 const Preparation& preparation) {
  if (matrix.known_svd) return matrix.known_svd(vectors);
  SvdFactors<Scalar> svd;
  if (read_cache(preparation.cache, preparation.shape, vectors, svd)) return svd;
  svd = thin_svd(matrix.a->to_dense());
  // Spare vectors let a later run with a somewhat larger k use the cache too.
  const Index kept = std::min(svd.values.n_elem, 2 * vectors + 32);
  svd.left.resize(svd.left.n_rows, kept);
  svd.right.resize(svd.right.n_rows, kept);
  if (preparation.may_write_cache && !preparation.cache.empty() &&
      dense_svd_effort(preparation.shape).flops > kFlopsWorthCaching) {
    write_cache(preparation.cache, svd);
  }
  return svd;
}

template SvdFactors<double> reference_svd(const TypedMatrix<double>&, Index, const Preparation&);
template SvdFactors<Complex> reference_svd(const TypedMatrix<Complex>&, Index, const Preparation&);

}  // namespace sketchlab
