// The parameter `precision`, and the input that a method in single precision works on.
#pragma once

#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/experiments/tasks/trial.h"

namespace sketchlab {

// For a method whose solver also runs on a Float32Copy.
void add_precision(Method& method);

template <typename Solver>
MethodOf<Solver> with_precision(MethodOf<Solver> method) {
  add_precision(method);
  return method;
}

// Throws NumericalError unless a norm is zero or far inside the range of a float.
void require_in_float_range(double norm, const std::string& what);

// It is made before the trials, so that none is charged for the rounding.
class Float32Copy {
 public:
  Float32Copy() = default;
  // It stays empty unless a variant asks for float32.
  Float32Copy(const std::shared_ptr<const Operator<double>>& a, const Preparation& preparation);

  // Throws NumericalError if the matrix lies outside the range of a float. Other cells then go on.
  [[nodiscard]] const Operator<float>& get() const;

 private:
  std::shared_ptr<const Operator<float>> rounded_;
  double norm_ = 0;
};

}  // namespace sketchlab
