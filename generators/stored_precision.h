#pragma once

#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {

struct StoredPrecision {
  // The most that storing can have changed A, in the Frobenius norm, over ||A||_F.
  double error = 0;
  std::string name;  // such as "float32" or "6 digits"
};

// It is told from the entries, so a float32 that was saved again as a double or as text is found
// too. The error is 0 for full doubles.
StoredPrecision stored_precision(const TestMatrix& matrix);

}  // namespace sketchlab
