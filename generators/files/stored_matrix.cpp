#include "sketchlab/generators/files/stored_matrix.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"
#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/memory.h"

namespace sketchlab {
namespace {

template <typename Scalar>
TestMatrix typed_matrix(StoredMatrix& stored) {
  auto* entries = reinterpret_cast<Scalar*>(stored.values.data());
  const Index first = stored.is_by_rows ? stored.cols : stored.rows;
  const Index second = stored.is_by_rows ? stored.rows : stored.cols;
  if (!stored.is_sparse) {
    const Matrix<Scalar> borrowed(entries, first, second, false, true);
    return dense_test_matrix(stored.is_by_rows ? transpose_of(borrowed) : borrowed, stored.note);
  }
  // Entries in the order of their columns need no sorting, so those by rows make the transpose.
  arma::umat places(stored.places.data(), 2, stored.places.size() / 2, false, true);
  if (stored.is_by_rows && !places.is_empty()) places.swap_rows(0, 1);
  constexpr bool kSumRepeats = true;
  arma::SpMat<Scalar> a(first, second);
  if (!places.is_empty()) {
    a = arma::SpMat<Scalar>(kSumRepeats, places,
                            arma::Col<Scalar>(entries, places.n_cols, false, true), first, second);
  }
  stored.places = std::vector<Index>();
  stored.values = std::vector<double>();
  if (stored.is_by_rows) a = a.st();
  return {TypedMatrix<Scalar>{std::make_shared<SparseOperator<Scalar>>(std::move(a))},
          {stored.note}};
}

}  // namespace

double bytes_to_read(const StoredLayout& layout, double sparse_entries) {
  const MatrixShape shape{layout.rows, layout.cols, layout.is_complex};
  return layout.is_sparse
             ? sparse_entries * (64 + 3 * shape.scalar_bytes()) + shape.vector_pair_bytes()
             : 2 * shape.dense_bytes();  // the file's content is held beside it
}

void require_room(double bytes, const std::string& what) {
  try {
    require_memory(bytes, what);
  } catch (const InputError& error) {
    throw InvalidArgument(error.what());
  }
}

void require_sizes(Index rows, Index cols) {
  if (std::min(rows, cols) > 0 && static_cast<double>(std::max(rows, cols)) <= kLargestDimension)
    return;
  throw InvalidArgument("the matrix is {} x {}; each size must be from 1 to {}", rows, cols,
                        kLargestDimension);
}

void require_readable(const StoredLayout& layout, double sparse_entries) {
  require_sizes(layout.rows, layout.cols);
  const auto pointers =
      static_cast<double>(layout.is_sparse ? 24 * (layout.rows + layout.cols) : 0);
  require_room(bytes_to_read(layout, sparse_entries) + pointers,
               layout.is_sparse ? fmt::format("a sparse matrix of this size, with {:.0f} entries,",
                                              sparse_entries)
                                : fmt::format("the {} x {} matrix", layout.rows, layout.cols));
}

StoredMatrix StoredMatrix::with_room(const StoredLayout& layout, Index sparse_entries) {
  require_readable(layout, static_cast<double>(sparse_entries));
  StoredMatrix stored{layout};
  const Index parts = layout.is_complex ? 2 : 1;
  stored.values.reserve(parts * sparse_entries);
  stored.places.reserve(2 * sparse_entries);
  if (!layout.is_sparse) stored.values.resize(parts * layout.rows * layout.cols);
  return stored;
}

void StoredMatrix::add(Index row, Index col, Complex value, Symmetry symmetry) {
  const Index parts = is_complex ? 2 : 1;
  if (is_sparse) {
    places.insert(places.end(), {row, col});
    values.resize(values.size() + parts);
  }
  const Index at = is_sparse ? values.size() - parts
                             : parts * (is_by_rows ? row * cols + col : col * rows + row);
  values[at] = value.real();
  if (is_complex) values[at + 1] = value.imag();
  if (symmetry == Symmetry::kGeneral) return;
  const Complex mirrored = symmetry == Symmetry::kSkew        ? -value
                           : symmetry == Symmetry::kHermitian ? std::conj(value)
                                                              : value;
  if (row != col) return add(col, row, mirrored);
  if (mirrored == value) return;
  throw InvalidArgument("the diagonal of a {}, and is not in row {}",
                        symmetry == Symmetry::kSkew ? "skew-symmetric matrix must be zero"
                                                    : "hermitian matrix must be real",
                        row + 1);
}

Index stored_index(double number, Index end, Index base) {
  const double index = number - static_cast<double>(base);
  if (index >= 0 && index < static_cast<double>(end) && index == std::floor(index))
    return static_cast<Index>(index);
  throw InvalidArgument("the sparse matrix has the index {}, outside {} to {}", number, base,
                        static_cast<double>(end + base) - 1);
}

void StoredMatrix::set_compressed(std::span<const double> starts, std::span<const double> indices,
                                  Index base) {
  const Index lines = is_by_rows ? rows : cols;
  const Index parts = is_complex ? 2 : 1;
  if (starts.size() != lines + 1 || !std::ranges::is_sorted(starts) ||
      starts[0] != static_cast<double>(base)) {
    throw InvalidArgument("the sparse matrix needs {} pointers that rise from {}", lines + 1, base);
  }
  // There may be room for further entries.
  const Index ends = std::min<Index>(indices.size(), values.size() / parts) + 1;
  values.resize(parts * stored_index(starts.back(), ends, base));
  places.clear();
  places.reserve(2 * values.size() / parts);
  for (Index line = 0; line < lines; ++line) {
    for (Index e = places.size() / 2; e < stored_index(starts[line + 1], ends, base); ++e) {
      const Index other = stored_index(indices[e], is_by_rows ? cols : rows, base);
      places.insert(places.end(), {is_by_rows ? line : other, is_by_rows ? other : line});
    }
  }
}

void StoredMatrix::transpose() {
  std::swap(rows, cols);
  is_by_rows = !is_by_rows;
  for (std::size_t i = 0; i < places.size(); i += 2) std::swap(places[i], places[i + 1]);
}

// `places` holds each entry off the diagonal and then its mirror image.
void require_one_triangle(const StoredMatrix& mirrored, const std::string& remedy) {
  const std::vector<Index>& places = mirrored.places;
  std::vector<std::pair<Index, Index>> lower;
  std::vector<std::pair<Index, Index>> upper;
  for (std::size_t i = 0; i < places.size(); i += places[i] == places[i + 1] ? 2 : 4) {
    if (places[i] > places[i + 1]) lower.emplace_back(places[i], places[i + 1]);
    if (places[i] < places[i + 1]) upper.emplace_back(places[i + 1], places[i]);
  }
  std::ranges::sort(upper);
  for (const auto& [row, column] : lower) {
    if (!std::ranges::binary_search(upper, std::pair(row, column))) continue;
    throw InvalidArgument(
        "both ({0}, {1}) and ({1}, {0}) are listed, but a file with a symmetry holds one triangle; "
        "{2} if it holds both",
        row + 1, column + 1, remedy);
  }
}

TestMatrix to_test_matrix(StoredMatrix stored) {
  const Index entries = stored.is_sparse ? stored.places.size() / 2 : stored.rows * stored.cols;
  require_readable(stored, static_cast<double>(entries));
  if (stored.values.size() != entries * (stored.is_complex ? 2 : 1))
    throw InvalidArgument("the matrix has {} entries, and {} numbers", entries,
                          stored.values.size());
  TestMatrix matrix =
      stored.is_complex ? typed_matrix<Complex>(stored) : typed_matrix<double>(stored);
  matrix.cautions = stored.cautions;
  return matrix;
}

void attach_response(const std::vector<double>& response, TestMatrix& matrix) {
  matrix.attached.add(RightHandSide{std::make_shared<DenseOperator<double>>(arma::vec(response))});
  matrix.describe = [](MatrixShape& shape) { shape.has_response = true; };
}

}  // namespace sketchlab
