#pragma once

#include <filesystem>

#include "sketchlab/generators/files/plink.h"
#include "sketchlab/generators/files/table.h"
#include "sketchlab/generators/matrix_shape.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {

// Those of one format are refused for a file of another.
struct FileOptions {
  TableOptions table;
  PlinkOptions plink;
};

// Tells the format from the content. Throws InputError, naming the place and the cause.
TestMatrix read_matrix_file(const std::filesystem::path& path, const FileOptions& options = {});

// The same for a file's bytes, in any format but PLINK's.
TestMatrix read_matrix_bytes(std::string bytes, const std::filesystem::path& path,
                             const TableOptions& options = {});

// Takes the format from the extension: .npy, .mtx, or .bed for genotypes.
void write_matrix_file(const std::filesystem::path& path, const TestMatrix& matrix);

// Of a matrix that was read from a file.
MatrixShape shape_of(const TestMatrix& matrix);

}  // namespace sketchlab
