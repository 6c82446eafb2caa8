#pragma once

#include <stdexcept>

namespace sketchlab {

// The caller broke a precondition. The message gives the offending value.
class InvalidArgument : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

// A computation on valid arguments broke down, by overflow or by failing to converge.
class NumericalError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace sketchlab
