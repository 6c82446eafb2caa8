#pragma once

#include "sketchlab/generators/generator.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {

// Sets `why_not_psd`, which is empty if the matrix is positive semidefinite up to its rounding
// level, and otherwise such as "is not square". A user's matrix may be psd only to the precision
// that it is stored in; then this also sets `psd_shift`, and returns a note. It builds a dense
// copy.
std::string examine_definiteness(const Generator& generator, const Arguments& arguments,
                                 MatrixShape& shape);

// What the methods that need a psd matrix work on: A, or with a shift s the psd (A + A^*)/2 + s I.
// Their divisions by small eigenvalues would magnify the negative ones without bound.
template <typename Scalar>
std::shared_ptr<const Operator<Scalar>> psd_input(std::shared_ptr<const Operator<Scalar>> a,
                                                  double shift);

}  // namespace sketchlab
