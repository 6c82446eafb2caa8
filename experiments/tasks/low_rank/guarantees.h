// What the guarantees share. Each file of guarantees/ has a family, and a line in
// low_rank_task.cpp.
#pragma once

#include "sketchlab/experiments/reference/spectrum.h"
#include "sketchlab/experiments/tasks/low_rank/solver.h"

namespace sketchlab::low_rank {

inline constexpr const char* kNeedsFullRowRank = "needs Omega_1 of full row rank";

inline constexpr const char* kNeedsWholeResult = "needs the whole result: truncate false";

// A fit within a range may magnify the rounding errors of A by this much.
inline constexpr double kFitRounding = 20;

inline double fit_rounding(const Instance& cell) {
  return kFitRounding * Spectrum(cell).frobenius_rounding();
}

// The chance given to Markov's inequality: a few dozen trials can refute it.
inline constexpr double kMarkovDelta = 0.1;

inline constexpr Index kErrorSketchRows = 10;

inline bool is_spectral(const std::string& metric) { return metric == "spectral_error"; }

// Each error is judged against the metric PREFIX_spectral_bound or PREFIX_frobenius_bound.
inline std::string bound_metric(const std::string& prefix, const std::string& metric) {
  return prefix + (is_spectral(metric) ? "_spectral_bound" : "_frobenius_bound");
}

// Ex ||(Psi Q)^+ Psi F||_F^2 / ||F||_F^2, for a Gaussian Psi of t rows and an F that is normal to
// the l columns of Q. It is infinite if t is too small.
double gaussian_leak(const Arguments& arguments, const MatrixShape& shape, Index t);

// The trait of a method whose power steps are on AA* less a multiple of I.
struct ShiftsPowers {};

// q, which is 0 for a method that takes no power steps.
inline Index power_steps(const Arguments& arguments) {
  return arguments.has("q") ? arguments.count("q") : 0;
}

// (s / sigma_k)^2q
double power_damping(const Spectrum& spectrum, Index k, const Arguments& arguments);

// The bound on the mean of ||E|| for a Nystrom method that has factor times s before any cut.
Bound nystrom_spectral_mean(const Instance& cell, double factor);

// What gaussian_spectral promises of the Nystrom method.
Bound nystrom_power_mean(const Instance& cell);

// What adaptive_sampling promises of the last block of Cholesky pivots.
Bound last_block_mean(const Instance& cell);

// What hmt_posterior promises of the adaptive range finder.
Bound probed_tolerance(const Instance& cell);

// A cell's target rank and the best errors there, under the names that the statements use.
struct Optimum {
  explicit Optimum(const Instance& cell)
      : spectrum(cell), rank(cell.variant.arguments.count("k")) {}

  Spectrum spectrum;
  std::size_t rank;
  double k = static_cast<double>(rank);
  double s = spectrum.next_value(rank);
  double tau = spectrum.tail(rank);
  double total = spectrum.frobenius_norm();
};

// A Omega has norm about sqrt(l) ||A||_F. Its rounding error reaches E through Omega_1^+, whose
// expected norm is at most e sqrt(l) / p.
double gaussian_rounding(const Instance& cell);

// The span of c columns is known to 4 eps ||A||_F. That reaches E through coefficients whose norm
// is about sqrt(c cols) for a good choice.
double column_rounding(const Instance& cell);

// Empty for a Gaussian sketch with p >= 2 and k + p <= min(rows, cols).
std::string unmet_for_gaussian(const Instance& cell);

// Ex ||Omega_1^+||_F^2 for a standard Gaussian Omega_1 of k x (k + p).
double inverse_moment(const Instance& cell);

// Turns a bound on ||(I - QQ*) A|| into one on the method's result. A cut to rank k adds s to a
// spectral error (Halko, Martinsson and Tropp, Theorem 9.3). It adds nothing to a Frobenius bound
// that comes from their Theorem 9.1, as cut_structural shows.
std::function<double(double)> after_any_cut(const Instance& cell, const std::string& metric);

}  // namespace sketchlab::low_rank
