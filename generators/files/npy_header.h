#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace sketchlab {

struct NpyHeader {
  std::string descr;     // such as "<f8"
  char kind = 'f';       // b, i, u, f or c
  std::size_t size = 8;  // bytes of one entry
  bool big_endian = false;
  bool fortran_order = false;
  std::uint64_t rows = 1;
  std::uint64_t cols = 1;
  std::string_view data;  // exactly rows * cols * size bytes
};

// Format versions 1 to 3. One dimension is a column, and none is a 1 x 1 matrix.
NpyHeader read_npy_header(std::string_view bytes, const std::string& name);

}  // namespace sketchlab
