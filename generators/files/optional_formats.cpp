// The formats whose readers, in libraries/, are built only where their library is found.
#include <optional_libraries.h>

#include "sketchlab/generators/files/genotype_file.h"
#include "sketchlab/generators/files/libraries/readers.h"
#include "sketchlab/generators/files/variables.h"

namespace sketchlab {
namespace {

using namespace std::string_view_literals;

// The signature may follow a block of the user's, as in a MAT-file of version 7.3.
bool is_hdf5(MatrixFile& file, const Arguments& /*keys*/ = {}) {
  for (std::size_t at = 0; at < file.head().size(); at = std::max<std::size_t>(512, 2 * at)) {
    if (file.head().substr(at).starts_with("\x89HDF\r\n\x1A\n")) return true;
  }
  return false;
}

// Version 4 has no signature. It starts with a type, two sizes, a flag, and a name with its length.
bool is_mat_4(std::string_view head) {
  for (const bool big_endian : {false, true}) {
    const auto word = [&](std::size_t i) {
      return unsigned_word(head.substr(4 * i, 4), big_endian);
    };
    if (head.size() > 21 && word(0) / 100 == (big_endian ? 10 : 0) && word(0) % 100 < 53 &&
        word(3) < 2 && word(4) > 1 && word(4) < 256 && head.find('\0', 20) == 19 + word(4))
      return true;
  }
  return false;
}

bool is_mat(MatrixFile& file, const Arguments& /*keys*/) {
  const std::string_view version =
      file.head().substr(std::min<std::size_t>(124, file.head().size()), 4);
  return version == "\0\1IM"sv || version == "\1\0MI"sv || is_mat_4(file.head());
}

// A zip file names its first member at byte 30.
bool is_npz(MatrixFile& file, const Arguments& /*keys*/) {
  return file.starts_with("PK\3\4") && file.head().size() > 30 &&
         file.head().substr(30, unsigned_word(file.head().substr(26, 2), false)).ends_with(".npy");
}

FileFormat hdf5_format() {
  return {.key = "hdf5",
          .name = "HDF5",
          .recognises = is_hdf5,
          .read = SKETCHLAB_IF_HDF5(read_hdf5),
          .conversion = python_conversion(
                            "h5py, numpy",
                            "numpy.save('converted.npy', h5py.File(sys.argv[1])[sys.argv[2]])") +
                        " DATASET",
          .library = "HDF5",
          .keys = {variable_parameter()}};
}

FileFormat mat_format() {
  FileFormat format{
      .key = "mat",
      .name = "MATLAB",
      .recognises = is_mat,
      .read = SKETCHLAB_IF_MATIO(read_mat),
      .conversion =
          python_conversion(
              "scipy.io as io",
              "io.mmwrite('converted.mtx', io.loadmat(sys.argv[1])[sys.argv[2]], precision=17)") +
          " VARIABLE",
      .library = "matio",
      .keys = {variable_parameter()}};
  if (!format.read) return format;
  // matio would read version 7.3 too, and follow its links to other files.
  format.read = [old = format.read](MatrixFile& file, const Arguments& keys) {
    return is_hdf5(file) ? read_as(hdf5_format(), file, keys) : old(file, keys);
  };
  return format;
}

}  // namespace

std::vector<FileFormat> optional_formats() {
  return {hdf5_format(),
          mat_format(),
          {.key = "npz",
           .name = ".npz",
           .recognises = is_npz,
           .read = SKETCHLAB_IF_ZIP(read_npz),
           .conversion = "python3 -m zipfile -e {0} .\nor if it is sparse: " +
                         python_conversion("scipy.io, scipy.sparse",
                                           "scipy.io.mmwrite('converted.mtx', "
                                           "scipy.sparse.load_npz(sys.argv[1]), precision=17)"),
           .library = "libzip",
           .keys = {variable_parameter()}},
          {.key = "jpeg",
           .name = "JPEG",
           .recognises = by_signature({"\xFF\xD8\xFF"}),
           .read = SKETCHLAB_IF_JPEG(read_jpeg),
           .conversion = image_conversion(),
           .library = "libjpeg"},
          {.key = "tiff",
           .name = "TIFF",
           .recognises = by_signature({"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}),
           .read = SKETCHLAB_IF_TIFF(read_tiff),
           .conversion =
               python_conversion("numpy, PIL.Image",
                                 "i = PIL.Image.open(sys.argv[1]); numpy.save('converted.npy', "
                                 "i.convert('F') if i.mode[0] in 'RP' else i)"),
           .library = "libtiff",
           .keys = {variable_parameter()}},
          {.key = "vcf",
           .name = "VCF",
           .recognises = by_signature({"##fileformat=VCF", "\xEF\xBB\xBF##fileformat=VCF"}),
           .read = SKETCHLAB_IF_HTSLIB(read_vcf),
           .conversion = "plink2 --vcf {0} --max-alleles 2 --make-bed --out converted",
           .library = "htslib",
           .keys = genotype_parameters()}};
}

}  // namespace sketchlab
