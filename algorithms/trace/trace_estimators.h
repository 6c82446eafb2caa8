// Estimates of the trace or the diagonal of a square A from at most `samples` products with
// vectors.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/sketching/draw_sketch.h"

namespace sketchlab {

struct TraceOptions {
  Index samples = 0;
  SketchOptions sketch = {};  // its rows are the probes
};

// tr(S A S^T), in one pass.
double hutchinson(const Operator<double>& a, const TraceOptions& options,
                  const RandomStream& stream);

// Hutch++ of Meyer, Musco, Musco and Woodruff. A third of the products find a range Q, a third give
// tr(Q^T A Q), and the rest estimate the trace on the complement. It needs 3 samples.
double hutch_pp(const Operator<double>& a, const TraceOptions& options, const RandomStream& stream);

// XTrace of Epperly, Tropp and Webber. Each of samples / 2 probes in turn estimates the trace on
// the complement of the range that the others found. It is unbiased if the probes are independent,
// and needs 2 samples.
double xtrace(const Operator<double>& a, const TraceOptions& options, const RandomStream& stream);

// For a psd A (Epperly, Tropp and Webber): the mean over the c probes w_i of tr N_i + w_i^T (A -
// N_i) w_i, with N_i the Nystrom approximation from the other probes. It takes one pass.
double xnystrace(const Operator<double>& a, const TraceOptions& options,
                 const RandomStream& stream);

struct NystromPpResult {
  double estimate = 0;
  SvdFactors<double> approximation;  // N
};

// Nystrom++ for a psd A (Persson, Cortinovis and Kressner 2022). Half of the probes give a Nystrom
// approximation N, and the others estimate tr(A - N). It takes one pass, and needs 2 samples.
NystromPpResult nystrom_pp(const Operator<double>& a, const TraceOptions& options,
                           const RandomStream& stream);

// The diagonal, after Bekas, Kokiopoulou and Saad 2007: the sum of w o A w over that of w o w,
// entry by entry. An entry that is zero in all probes is estimated as 0.
arma::vec bks_diagonal(const Operator<double>& a, const TraceOptions& options,
                       const RandomStream& stream);

// XDiag of Epperly, Tropp and Webber: the mean over samples / 2 probes of diag(P_i A) + w_i o (I -
// P_i) A w_i, where P_i projects on A times the other probes. It needs 2 samples.
arma::vec xdiag(const Operator<double>& a, const TraceOptions& options, const RandomStream& stream);

}  // namespace sketchlab
