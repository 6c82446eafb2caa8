// The bounds of Halko, Martinsson and Tropp that depend on the draws of one trial.
#pragma once

#include <optional>

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/experiments/tasks/low_rank/target.h"

namespace sketchlab::low_rank {

// Two probes give delta = 0.01, which a few hundred trials can refute.
inline constexpr int kPosteriorProbes = 2;

// ||E|| <= 10 sqrt(2 / pi) max ||E w_i|| over Gaussian probes w_i (Lemma 4.1).
double posterior_bound(const Operator<double>& e, const RandomStream& stream);

struct StructuralBounds {
  double spectral;
  double frobenius;
};

// Theorem 9.1, with Omega_1 = V_1^* Omega and Omega_2 = V_2^* Omega. The range of
// (A A^*)^q A Omega contains that of U [I; F], F = Sigma_2^w Omega_2 Omega_1^+ Sigma_1^-w for
// w = 2q + 1, and the theorem's proof gives |E|^2 <= |Sigma_2|^2 + |F Sigma_1|^2 in either norm. So
//
//   |E|^2 <= |Sigma_2|^2 + (sigma_{k+1} / sigma_k)^(4q) |Sigma_2 Omega_2 Omega_1^+|^2.
//
// Omega_1^+ also amplifies the rounding error of A Omega, which is added. Empty where Omega_1 lacks
// full row rank.
template <typename Scalar>
std::optional<StructuralBounds> structural_bounds(const Target<Scalar>& target,
                                                  const Sketch<Scalar>& sketch, Index k,
                                                  Index power_steps);

}  // namespace sketchlab::low_rank
