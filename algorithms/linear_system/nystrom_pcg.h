// Conjugate gradients for (A + mu I) x = y with a psd A, preconditioned by a Nystrom approximation
// U D U^T of A (Frangella, Tropp and Udell 2023):
//
//   P^-1 = (d_l + mu) U (D + mu I)^-1 U^T + I - U U^T.
//
// It brings the l leading eigenvalues down to d_l + mu, and leaves the others as they are.
#pragma once

#include "sketchlab/algorithms/low_rank/nystrom.h"

namespace sketchlab {

struct ShiftedCgOptions {
  double mu = 0;
  double tolerance = 1e-10;  // on ||y - (A + mu I) x|| / ||y||, as the recurrence has it
  Index max_iterations = 1000;
  std::function<void(const arma::vec&)> on_step = {};  // gets the solution after each step
};

struct ShiftedCgResult {
  arma::vec solution;
  Index iterations = 0;
  bool converged = false;
};

struct NystromPreconditioner {
  arma::mat vectors;  // U
  arma::vec values;   // D
  double level = 0;   // d_l, which is 0 if fewer than l values were found
  double mu = 0;

  // P^power X
  [[nodiscard]] arma::mat times(const arma::mat& x, double power) const;
};

struct NystromPcgResult : ShiftedCgResult {
  NystromPreconditioner preconditioner;
};

// Without a preconditioner. Throws NumericalError where A + mu I is not positive definite.
ShiftedCgResult shifted_cg(const Operator<double>& a, const arma::vec& y,
                           const ShiftedCgOptions& options);

// It needs mu > 0, and takes l products before the first step.
NystromPcgResult nystrom_pcg(const Operator<double>& a, const arma::vec& y,
                             const NystromOptions& approximation, const ShiftedCgOptions& options,
                             const RandomStream& stream);

}  // namespace sketchlab
