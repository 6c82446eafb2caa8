// The elementary symmetric polynomials e_d of squared singular values: the sum of all products of d
// of them. They leave the range of a double at small d, so they are held as logarithms. Every
// recurrence here adds positive terms, so nothing cancels.
#pragma once

#include "sketchlab/algorithms/core/types.h"

namespace sketchlab {

// 2 log(values / the first of them)
arma::vec log_relative_squares(const arma::vec& values);

// Entry (d, i) is log e_d of the first i numbers, for d up to `degree`, from their logarithms.
arma::mat log_symmetric_table(const arma::vec& logs, Index degree);

// Entry i is log e_degree of all the numbers but number i.
arma::vec log_symmetric_without_each(const arma::vec& logs, Index degree);

}  // namespace sketchlab
