// The few distribution functions that the verdicts need, so that one file includes Boost.Math.
#pragma once

#include <cstddef>

namespace sketchlab {

double student_quantile(double degrees, double probability);

// P(T >= t)
double student_upper_tail(double degrees, double t);

// P(chi^2_first / chi^2_second <= ratio), for independent variates with those degrees.
double chi_squared_ratio_cdf(double first, double second, double ratio);

double normal_upper_tail(double z);
double normal_upper_quantile(double chance);

// P(at least `events` marked ones among `drawn` of the population, without replacement).
double hypergeometric_upper_tail(std::size_t population, std::size_t marked, std::size_t drawn,
                                 std::size_t events);

// P(at least `events` among `trials`), each with this chance.
double binomial_upper_tail(std::size_t trials, std::size_t events, double chance);

}  // namespace sketchlab
