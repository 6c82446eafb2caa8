#include "sketchlab/experiments/statistics/distributions.h"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>

namespace sketchlab {

double student_quantile(double degrees, double probability) {
  return boost::math::quantile(boost::math::students_t(degrees), probability);
}

double student_upper_tail(double degrees, double t) {
  if (std::abs(t) > 1e150) return t > 0 ? 0 : 1;
  return boost::math::cdf(boost::math::complement(boost::math::students_t(degrees), t));
}

double chi_squared_ratio_cdf(double first, double second, double ratio) {
  return boost::math::ibeta(first / 2, second / 2, std::isinf(ratio) ? 1 : ratio / (1 + ratio));
}

double binomial_upper_tail(std::size_t trials, std::size_t events, double chance) {
  if (events == 0 || chance >= 1) return 1;
  return boost::math::ibeta(static_cast<double>(events), static_cast<double>(trials - events + 1),
                            chance);
}

}  // namespace sketchlab
