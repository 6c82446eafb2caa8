// Unitary matrices that are applied in O(n log n) and never stored, and matrices built on them.
#pragma once

#include <memory>

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {

template <typename Scalar>
using Unitary = std::shared_ptr<const Operator<Scalar>>;

// D H / sqrt(size), with D random signs or phases. Where the size is no power of two, a product of
// three such matrices on overlapping ranges of coordinates: the first, middle and last.
template <typename Scalar>
Unitary<Scalar> randomized_hadamard(Index size, const RandomStream& stream);

// Column j is the coordinate vector order[j], or with `walsh` the Walsh function of that index.
Unitary<double> ordered_basis(const Indices& order, bool walsh);

// U diag(values) V^*, with as many values as the smaller of U and V has columns.
template <typename Scalar>
TypedMatrix<Scalar> implicit_svd_matrix(const Unitary<Scalar>& u, const arma::vec& values,
                                        const Unitary<Scalar>& v);

}  // namespace sketchlab
