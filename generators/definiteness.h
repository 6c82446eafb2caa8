#pragma once

#include "sketchlab/generators/generator.h"

namespace sketchlab {

// Empty if the matrix is positive semidefinite up to its rounding level, and otherwise such as "is
// not square". It builds the matrix, and takes the dense eigenvalues of a Hermitian one.
std::string why_not_psd(const Generator& generator, const Arguments& arguments,
                        const MatrixShape& shape);

}  // namespace sketchlab
