// The readers that need an optional library. For each, the generated <optional_libraries.h> has a
// macro such as SKETCHLAB_IF_HDF5(reader), which is nullptr without that library.
#pragma once

#include "sketchlab/generators/files/file_format.h"

namespace sketchlab {

TestMatrix read_hdf5(MatrixFile& file, const Arguments& keys);
TestMatrix read_mat(MatrixFile& file, const Arguments& keys);  // versions 4 to 7
TestMatrix read_npz(MatrixFile& file, const Arguments& keys);
TestMatrix read_jpeg(MatrixFile& file, const Arguments& keys);
TestMatrix read_tiff(MatrixFile& file, const Arguments& keys);
TestMatrix read_vcf(MatrixFile& file, const Arguments& keys);

// For a format's `conversion`. The file is sys.argv[1].
inline std::string python_conversion(const std::string& modules, const std::string& code) {
  return "python3 -c \"import " + modules + ", sys; " + code + "\" {0}";
}

inline std::string image_conversion() {
  return python_conversion("PIL.Image",
                           "PIL.Image.open(sys.argv[1]).convert('RGB').save('converted.png')");
}

}  // namespace sketchlab
