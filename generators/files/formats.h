// The readers and writers, a file each. A reader takes a file's content and its name for messages.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/generators/files/mapped_file.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {

TestMatrix read_matrix_market(std::string_view text, const std::string& name);
TestMatrix read_npy(std::string_view bytes, const std::string& name);
// Leaves the entries in the file.
TestMatrix map_npy(const std::shared_ptr<const MappedFile>& file, const std::string& name);
TestMatrix read_pgm(std::string_view bytes, const std::string& name);
TestMatrix read_png(std::string_view bytes, const std::string& name);

template <typename Scalar>
void write_matrix_market(const std::filesystem::path& path, const Operator<Scalar>& a);

template <typename Scalar>
void write_npy(const std::filesystem::path& path, const Operator<Scalar>& a);

// As 64-bit integers, in one dimension.
void write_npy_indices(const std::filesystem::path& path, const Indices& indices);

template <typename Scalar>
TestMatrix dense_test_matrix(Matrix<Scalar> a, const std::string& note) {
  return {TypedMatrix<Scalar>{std::make_shared<DenseOperator<Scalar>>(std::move(a))}, {}, {note}};
}

// Calls use(block) on consecutive dense blocks of columns, so that A is never dense as a whole.
template <typename Scalar, typename Use>
void for_column_blocks(const Operator<Scalar>& a, const Use& use) {
  const Index width = 1 + (Index{1} << 20) / (a.rows() + 1);
  for (Index begin = 0; begin < a.cols(); begin += width) {
    use(a.select_columns(index_range(begin, std::min(a.cols(), begin + width))));
  }
}

}  // namespace sketchlab
