// Samples of single entries.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/core/random_stream.h"

namespace sketchlab {

enum class EntryWeighting {
  kUniform,  // each entry is kept with chance `fraction`; one pass
  kSquared,  // with chance min(1, fraction |a_ij|^2 / the mean nonzero square); two passes
};

// Keeps entries independently, each divided by its chance, so that the expectation is A. The draw
// for an entry depends on its place alone, and the time on the stored entries alone.
template <typename Scalar>
arma::SpMat<Scalar> keep_entries(const Operator<Scalar>& a, double fraction,
                                 EntryWeighting weighting, const RandomStream& stream);

// Column by column, from the top down.
struct Places {
  Indices rows;
  Indices cols;
};

// Each place of a rows x cols matrix with chance `fraction`, in time proportional to the result.
Places draw_places(Index rows, Index cols, double fraction, const RandomStream& stream);

template <typename Scalar>
arma::SpMat<Scalar> sparse_from(const Places& places, const arma::Col<Scalar>& values, Index rows,
                                Index cols) {
  constexpr bool kSort = false;
  return {arma::umat(arma::join_rows(places.rows, places.cols).t()), values, rows, cols, kSort};
}

}  // namespace sketchlab
