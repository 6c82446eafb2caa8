// The spectrum on which a method is simulated: whole, and then short enough to be cheap.
#pragma once

#include "sketchlab/algorithms/core/types.h"

namespace sketchlab::advice {

// All `count` values, from the m leading ones and the norm of the rest. The rest is
//
//   sigma_j = sigma_m (j / m)^-alpha exp(-beta (j - m)),
//
// where alpha is the slope at the end of the known values and beta gives the rest its norm. If even
// beta = 0 leaves too little, alpha is lowered instead.
arma::vec completed_spectrum(const arma::vec& leading, double rest, Index count);

// Each level stands for so many neighbouring singular values, and is their root mean square.
struct Levels {
  arma::vec values;
  arma::vec counts;
};

// About that many levels at most, of which the first half are single values. A shorter spectrum
// stays as it is.
Levels condensed(const arma::vec& values, Index most);

}  // namespace sketchlab::advice
