// How a method joins the task `embedding`: it returns the images of the rows, or with the trait
// EmbedsRange those of the columns.
#pragma once

#include "sketchlab/experiments/methods/method_tools.h"
#include "sketchlab/experiments/methods/parameters.h"
#include "sketchlab/experiments/tasks/trial.h"

namespace sketchlab::embedding {

using Solver =
    std::function<arma::mat(const Operator<double>&, const Arguments&, const RandomStream&)>;
using Method = MethodOf<Solver>;

// The trait of a method that returns S A, to keep the lengths of all vectors in the range of A.
struct EmbedsRange {};

inline bool embeds_range(const Variant& variant) {
  return variant.method->built_in().traits.find<EmbedsRange>() != nullptr;
}

// The facts have this name if every vector whose length the variant is scored on is a multiple of
// one Kronecker product with the factors of its sketch.
inline std::string kronecker_fact(const Variant& variant) {
  return (embeds_range(variant) ? "kronecker_range_" : "kronecker_points_") +
         std::to_string(sketch_options(variant.arguments).order);
}

inline bool takes_khatri_rao(const Variant& variant) {
  return variant.arguments.has("sketch") && variant.arguments.choice("sketch") == "khatri_rao";
}

// A trial as the metrics see it.
struct Scoring : TrialScoring {
  // Of |ratio - 1| over the pairs of distinct points, if there are any; or over the singular
  // vectors of S U.
  Measured largest;
  Measured mean;
  arma::vec stretches;  // the singular values of S U, largest first, with a zero for each lost one
};

using Metric = MetricOf<Scoring>;

std::vector<Metric> metrics();
std::vector<Guarantee> guarantees();
std::unique_ptr<Problem> prepare(const Preparation& preparation);

}  // namespace sketchlab::embedding
