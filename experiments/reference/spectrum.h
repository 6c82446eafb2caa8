#pragma once

#include "sketchlab/algorithms/core/types.h"
#include "sketchlab/experiments/tasks/task.h"

namespace sketchlab {

// From all the singular values, largest first.
Facts spectrum_facts(const std::vector<double>& values);

// From the leading ones, and the norm of the rest.
Facts spectrum_facts(std::vector<double> values, double rest, const MatrixShape& shape);

// The diagonal of a psd matrix gives the sum of the values that are not known.
void add_trace(Facts& facts, const arma::vec& diagonal);

// A view of those facts. What they do not determine is NaN.
class Spectrum {
 public:
  Spectrum(const Facts& facts, const MatrixShape& shape);
  // A shifted matrix is within twice its shift of A, which for the verdicts is rounding too.
  explicit Spectrum(const Instance& cell) : Spectrum(cell.facts, cell.shape) {
    rounding_ += 2 * cell.variant.psd_shift(cell.shape);
  }

  [[nodiscard]] const std::vector<double>& values() const { return values_; }

  [[nodiscard]] bool is_whole() const { return size() == side_; }

  // The optimal errors at a rank r: sigma_{r+1}, and the norm of all values from there on.
  [[nodiscard]] double next_value(std::size_t r) const { return r < size() ? values_[r] : past(r); }
  [[nodiscard]] double tail(std::size_t r) const { return r < tails_.size() ? tails_[r] : past(r); }

  // The least and the most that the sum of (sigma_j / unit)^power past the first r can be, for a
  // power of at least 2.
  [[nodiscard]] std::pair<double, double> power_sum_from(std::size_t r, double power,
                                                         double unit) const;

  // The sum of all values past the first r.
  [[nodiscard]] double sum_from(std::size_t r) const;

  [[nodiscard]] double norm() const { return next_value(0); }
  [[nodiscard]] double frobenius_norm() const { return tail(0); }

  // The spectral norm of the rounding errors in storing A or multiplying by it.
  [[nodiscard]] double rounding() const { return rounding_; }
  [[nodiscard]] double frobenius_rounding() const;

  // The number of known singular values above the rounding level.
  [[nodiscard]] std::size_t rank() const;

  // Empty unless a singular value is so near that level that a sketch could push it across.
  [[nodiscard]] std::string unmet_for_rank() const;

 private:
  [[nodiscard]] std::size_t size() const { return values_.size(); }

  [[nodiscard]] double past(std::size_t r) const { return r >= side_ ? 0 : kNoValue; }

  std::size_t side_;
  const std::vector<double>& values_;
  const std::vector<double>& tails_;
  double rounding_;
  double rest_sum_ = kNoValue;  // of the values that are not known
};

// These, and then the norms and singular values of A.
std::vector<Quantity> with_spectrum_quantities(std::vector<Quantity> own);

}  // namespace sketchlab
