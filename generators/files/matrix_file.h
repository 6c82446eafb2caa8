// Matrix files of any format. These throw InputError, naming the place and the cause.
#pragma once

#include <filesystem>
#include <vector>

#include "sketchlab/generators/files/file_format.h"

namespace sketchlab {

// Tells the format from the content, unless `format` gives it. The arguments hold any keys of that
// format.
TestMatrix read_matrix_file(MatrixFile file, const Arguments& arguments = {});

// Takes the format from the extension.
void write_matrix_file(const std::filesystem::path& path, const TestMatrix& matrix);

// Of a matrix that was read from a file.
MatrixShape shape_of(const TestMatrix& matrix);

// What of it was left out or filled in, is in doubt, or will be lost by the entry's transforms.
std::vector<std::string> cautions_of(const TestMatrix& matrix, const Arguments& arguments);

// The files that these name, with those that their formats read beside them.
std::vector<Named<std::filesystem::path>> input_files(const Arguments& arguments);

}  // namespace sketchlab
