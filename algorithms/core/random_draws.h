// Random matrices and index sets. Column j comes from child j of the stream, so a wider draw
// extends a narrower one and experiments that differ only in a size stay paired.
#pragma once

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

// Independent entries with E|x|^2 = 1: real, or circularly symmetric complex.
template <typename Scalar>
Matrix<Scalar> gaussian_matrix(Index rows, Index cols, const RandomStream& stream);

// Uniform on the sphere.
arma::vec random_unit_vector(Index size, const RandomStream& stream);

// Independent entries +1 or -1.
arma::mat sign_matrix(Index rows, Index cols, const RandomStream& stream);

// `count` uniform draws from 0 .. population - 1.
Indices uniform_indices(Index count, Index population, bool replacement,
                        const RandomStream& stream);

// An index with chance proportional to its weight, from the running sums of the weights.
Index draw_by_sums(const arma::vec& sums, RandomSequence& random);

// Those running sums for the weights 1^-exponent .. count^-exponent.
inline arma::vec zipf_sums(Index count, double exponent) {
  return arma::cumsum(arma::pow(arma::regspace(1, static_cast<double>(count)), -exponent));
}

// A point of the simplex from the Dirichlet law with these parameters.
arma::vec dirichlet(const arma::vec& shapes, RandomSequence& random);

}  // namespace sketchlab
