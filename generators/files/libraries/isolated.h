// A damaged file can make a library crash, loop, or take all the memory. So it reads in a child
// process with limits on memory and time, and the matrix comes back through a pipe.
#pragma once

#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/generators/files/stored_matrix.h"

namespace sketchlab {

// `read` must start no thread. What it throws is thrown here; a crash is an InputError too.
TestMatrix read_isolated(MatrixFile& file, const std::function<StoredMatrix()>& read);

// These two are for that child alone. After the first, nothing in the file can lead to another.
void forbid_opening_files();
// For a library's error handler, through which no exception may pass.
[[noreturn]] void abandon_reading(const std::string& cause);

}  // namespace sketchlab
