// The errors of rsvd and block_krylov on any matrix with a given spectrum.
//
// For A = U Sigma V^* and a Gaussian Omega, V^* Omega is Gaussian too. So the library's own methods
// have the same law of errors on the diagonal Sigma, where a product costs next to nothing.
#pragma once

#include <map>

#include "sketchlab/algorithms/core/types.h"

namespace sketchlab::advice {

enum class Norm { kSpectral, kFrobenius };

struct Setting {
  bool is_krylov = false;
  Index p = 0;
  Index q = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): the 0 that it sees is the compiler's own
  auto operator<=>(const Setting&) const = default;
  [[nodiscard]] const char* method() const { return is_krylov ? "block_krylov" : "rsvd"; }
};

struct Goal {
  Index rank = 0;
  double within = 1.05;  // of the least error at that rank
  Norm norm = Norm::kSpectral;
};

struct Runs {
  std::vector<double> ratios;  // of each error to the least; exact in whether it is within the goal
  std::size_t matvecs = 0;
  std::size_t passes = 0;
};

class Simulation {
 public:
  // From all the singular values. The one past the rank must not be zero.
  Simulation(const arma::vec& values, const Goal& goal, bool is_complex);

  // At least so many. All settings have the same seeds.
  const Runs& runs(const Setting& setting, std::size_t count);

  [[nodiscard]] const Goal& goal() const { return goal_; }
  [[nodiscard]] Index order() const { return values_.n_elem; }

 private:
  arma::vec values_;  // in units of sigma_{k+1}
  Goal goal_;
  bool is_complex_;
  std::map<Setting, Runs> runs_;
};

}  // namespace sketchlab::advice
