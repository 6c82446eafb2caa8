// How a method joins the task `qr`, and the task's parts, a file each.
#pragma once

#include "sketchlab/algorithms/qr/tall_qr.h"
#include "sketchlab/experiments/methods/method_tools.h"
#include "sketchlab/experiments/methods/precision.h"
#include "sketchlab/experiments/reference/spectrum.h"
#include "sketchlab/experiments/reference/tall_reference.h"

namespace sketchlab::qr {

struct Input {
  const Operator<double>& a;
  const Operator<float>* rounded =
      nullptr;  // what the method works on if its cell asks for float32
};

// In the precision that the method worked in, so that no conversion is timed.
using Factors = std::variant<TallQr<double>, TallQr<float>>;
using Solver = std::function<Factors(const Input&, const Arguments&, const RandomStream&)>;
using Method = MethodOf<Solver>;

// The trait of a method that ends with Cholesky QR of a matrix B.
struct EndsWithCholesky {};

inline bool ends_with_cholesky(const Variant& variant) {
  return variant.method->built_in().traits.find<EndsWithCholesky>() != nullptr;
}

// A trial as the metrics see it.
struct Scoring : TrialScoring {
  const Operator<double>& a;
  const TallSvd& svd;
  TallQr<double> factors;
};

using Metric = MetricOf<Scoring>;

std::vector<Method> methods();
std::shared_ptr<const sketchlab::Method> any_method();
std::vector<Metric> metrics();
std::vector<Guarantee> guarantees();
std::unique_ptr<Problem> prepare(const Preparation& preparation);

}  // namespace sketchlab::qr
