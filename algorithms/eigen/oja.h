// Oja's method for the first principal component: for each centred sample x, the unit vector w
// moves to w + eta x x^T w and is normalised again.
//
// With eta = rate / (t + offset) the squared sine of its error falls as 1/t, provided that
// rate (lambda_1 - lambda_2) > 1/2. With a constant eta it stops at a floor proportional to eta.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/core/random_stream.h"

namespace sketchlab {

struct OjaStep {
  double rate = 1;  // in the units of 1 / variance
  bool constant = false;
  double offset = 0;
};

// Its memory is one vector, however many samples it has seen.
class OjaStream {
 public:
  // From a Gaussian start.
  OjaStream(Index dimension, const OjaStep& step, const RandomStream& stream);

  // Throws NumericalError if the step overflows.
  void update(const arma::vec& sample);

  [[nodiscard]] const arma::vec& component() const { return w_; }

 private:
  OjaStep step_;
  arma::vec w_;
  Index seen_ = 0;
};

struct OjaOptions {
  Index iterations = 0;  // one sample each
  OjaStep step = {};
  bool stored_order = false;  // cycle through the rows, instead of drawing them with replacement
};

// Streams the rows of a centred X.
arma::vec oja(const Operator<double>& x, const OjaOptions& options, const RandomStream& stream);

}  // namespace sketchlab
