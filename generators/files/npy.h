// NumPy's format, in which the harness also trades arrays with other programs.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/generators/files/file_format.h"
#include "sketchlab/support/file_io.h"

namespace sketchlab {

struct NpyHeader {
  std::string descr;     // such as "<f8"
  char kind = 'f';       // b, i, u, f or c
  std::size_t size = 8;  // bytes of one entry
  bool big_endian = false;
  bool fortran_order = false;
  std::vector<std::uint64_t> sizes;
  std::uint64_t rows = 1;  // these two are of a matrix
  std::uint64_t cols = 1;
  std::size_t start = 0;  // of the data in the file
  std::string_view data;

  [[nodiscard]] double entries() const {
    return std::accumulate(sizes.begin(), sizes.end(), 1.0, [](double count, std::uint64_t one) {
      return count * static_cast<double>(one);
    });
  }
};

// An array of another type. The message is such as "holds Python objects, not numbers".
class NoNumbers : public InvalidArgument {
 public:
  using InvalidArgument::InvalidArgument;
};

// Format versions 1 to 3, with any shape. Both throw InvalidArgument.
NpyHeader parse_npy_header(std::string_view bytes);
void require_npy_data(const NpyHeader& header);

// Of a whole matrix. One dimension is a column, and none is a 1 x 1 matrix. Throws InputError.
NpyHeader read_npy_header(std::string_view bytes, const std::string& name);

// Converts so many numbers that lie side by side. The kind and the size are as in a header.
void read_numbers(char kind, std::size_t size, const char* bytes, std::size_t count, double* out,
                  bool swaps_bytes = false);

inline constexpr std::string_view kNpySignature = "\x93NUMPY";

inline constexpr bool kBigEndianMachine = std::endian::native == std::endian::big;

// So many entries from that place on, in the stored order.
template <typename Scalar>
void read_entries(const NpyHeader& header, Index first, Index count, Scalar* out);

std::string npy_note(const NpyHeader& header);

// Leaves the entries in the file.
TestMatrix map_npy(const std::shared_ptr<const MappedFile>& file, const std::string& name);

// The name is for messages.
TestMatrix read_npy(std::string_view bytes, const std::string& name);

template <typename Scalar>
void write_npy(const std::filesystem::path& path, const Operator<Scalar>& a);

// As 64-bit integers, in one dimension.
void write_npy_indices(const std::filesystem::path& path, const Indices& indices);

}  // namespace sketchlab
