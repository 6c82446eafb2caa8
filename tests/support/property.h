#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <sstream>

namespace sketchlab {

// RapidCheck with a fixed seed, as one GoogleTest assertion.
template <typename Property>
void check_property(Property&& property, int cases = 60) {
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = cases;
  const auto result = rc::detail::checkTestable(std::forward<Property>(property),
                                                rc::detail::TestMetadata{}, parameters);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
}

// From low to high inclusive, at every size that RapidCheck tries.
inline unsigned long long any_between(unsigned long long low, unsigned long long high) {
  return *rc::gen::resize(100, rc::gen::inRange(low, high + 1));
}

}  // namespace sketchlab
