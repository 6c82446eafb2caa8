// A matrix as a reader collects it, and the checks that all readers share. These throw
// InvalidArgument, to which `read_matrix_file` adds the file's name.
#pragma once

#include <span>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {

enum class Symmetry { kGeneral, kSymmetric, kSkew, kHermitian };

struct StoredLayout {
  Index rows = 0;
  Index cols = 0;
  bool is_complex = false;
  bool is_sparse = false;
  bool is_by_rows = false;  // the order of the entries; a sparse matrix may be in any
};

// The most that reading and holding such a matrix takes. A dense one has rows * cols entries.
double bytes_to_read(const StoredLayout& layout, double sparse_entries = 0);

// As `require_memory`.
void require_room(double bytes, const std::string& what);

void require_sizes(Index rows, Index cols);

// The same, and that much must fit. A reader calls it before it allocates.
void require_readable(const StoredLayout& layout, double sparse_entries = 0);

struct StoredMatrix : StoredLayout {
  std::vector<double> values;  // a complex one takes two
  std::vector<Index> places;   // of a sparse matrix, the row and the column of each value
  std::string note;
  std::vector<std::string> cautions;

  // Checks the size, and then makes room: zeros for a dense matrix.
  static StoredMatrix with_room(const StoredLayout& layout, Index sparse_entries = 0);

  // With a symmetry also the mirror image. Repeated entries of a sparse matrix are summed.
  void add(Index row, Index col, Complex value, Symmetry symmetry = Symmetry::kGeneral);

  // Sets the places from the arrays of CSC, or of CSR if it is by rows, which count from `base`.
  // The values must be there.
  void set_compressed(std::span<const double> starts, std::span<const double> indices,
                      Index base = 0);

  void transpose();
};

// The number as an index from 0 to below `end`.
Index stored_index(double number, Index end, Index base = 0);

// A symmetric file lists each pair once. With both listed, mirroring would have doubled them.
void require_one_triangle(const StoredMatrix& mirrored, const std::string& remedy);

TestMatrix to_test_matrix(StoredMatrix stored);

// The y of least squares, which the file holds beside the matrix.
void attach_response(const std::vector<double>& response, TestMatrix& matrix);

// Rec. 601 luma, which is how every image format reads a colour.
inline double grey_level(double red, double green, double blue) {
  return (299 * red + 587 * green + 114 * blue) / 1000;
}
inline constexpr const char* kColourNote = "colour read as 0.299 R + 0.587 G + 0.114 B";

}  // namespace sketchlab
