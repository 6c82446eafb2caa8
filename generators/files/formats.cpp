#include "sketchlab/generators/files/file_format.h"

namespace sketchlab {

const std::vector<FileFormat>& file_formats() {
  static const std::vector<FileFormat> table =
      concatenated<FileFormat>({{
                                    SKETCHLAB_DECLARED(FileFormat, matrix_market_format),
                                    SKETCHLAB_DECLARED(FileFormat, table_format),
                                    SKETCHLAB_DECLARED(FileFormat, npy_format),
                                    SKETCHLAB_DECLARED(FileFormat, pgm_format),
                                    SKETCHLAB_DECLARED(FileFormat, png_format),
                                    SKETCHLAB_DECLARED(FileFormat, plink_format),
                                    SKETCHLAB_DECLARED(FileFormat, eigenstrat_format),
                                    SKETCHLAB_DECLARED(FileFormat, rutherford_boeing_format),
                                    SKETCHLAB_DECLARED(FileFormat, octave_format),
                                    SKETCHLAB_DECLARED(FileFormat, libsvm_format),
                                    SKETCHLAB_DECLARED(FileFormat, edge_list_format),
                                },
                                SKETCHLAB_DECLARED(std::vector<FileFormat>, optional_formats),
                                SKETCHLAB_DECLARED(std::vector<FileFormat>, unread_formats)});
  return table;
}

}  // namespace sketchlab
