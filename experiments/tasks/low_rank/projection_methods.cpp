#include "sketchlab/algorithms/low_rank/rsvd.h"
#include "sketchlab/experiments/tasks/low_rank/methods.h"
#include "sketchlab/experiments/tasks/sketch_parameters.h"

namespace sketchlab::low_rank {
namespace {

const std::vector<Named<Stabilizer>>& stabilizers() {
  static const std::vector<Named<Stabilizer>> table{{"qr", Stabilizer::kQr},
                                                    {"cholesky", Stabilizer::kCholesky},
                                                    {"lu", Stabilizer::kLu},
                                                    {"none", Stabilizer::kNone}};
  return table;
}

std::vector<Parameter> projection_parameters() {
  std::vector<Parameter> parameters = sketch_parameters();
  parameters.insert(parameters.begin(),
                    {rank_parameter(),
                     {.name = "p",
                      .help = "oversampling: the sketch has l = min(k + p, rows, cols) columns",
                      .fallback = "10",
                      .min = 0,
                      .max = kLargestDimension},
                     {.name = "q", .help = "power steps", .fallback = "0", .min = 0, .max = 1e6}});
  parameters.push_back({.name = "stabilizer",
                        .type = ParameterType::kChoice,
                        .help = "restores a well-conditioned basis within the power steps",
                        .fallback = "qr",
                        .choices = names_of(stabilizers())});
  return parameters;
}

RangeFinderOptions projection_options(const Arguments& arguments) {
  return {.rank = arguments.count("k"),
          .oversampling = arguments.count("p"),
          .power_steps = arguments.count("q"),
          .sketch = sketch_options(arguments),
          .stabilizer = arguments.choice("stabilizer", stabilizers())};
}

std::vector<std::string> projection_guarantees() {
  return {"hmt_expected_simple",
          "hmt_tail_simple",
          "hmt_expected_frobenius",
          "hmt_expected_spectral",
          "hmt_tail_frobenius",
          "hmt_tail_spectral",
          "hmt_power",
          "hmt_posterior",
          "hmt_structural",
          "eckart_young"};
}

Index sketch_width(const Arguments& arguments, const MatrixShape& shape) {
  return std::min(arguments.count("k") + arguments.count("p"), shape.shorter_side());
}

Effort projection_effort(const Arguments& arguments, const MatrixShape& shape) {
  const auto width = static_cast<double>(sketch_width(arguments, shape));
  const double block_bytes = width * shape.vector_pair_bytes();
  return {.flops = (2 * arguments.real("q") + 2) * width * (product_flops(shape) + block_bytes),
          .bytes = 5 * block_bytes};
}

}  // namespace

Method range_finder_method() {
  const auto solve = []<typename Scalar>(const Operator<Scalar>& a, const Arguments& arguments,
                                         const RandomStream& stream) {
    RangeFinderResult<Scalar> range = range_finder(a, projection_options(arguments), stream);
    return Approximation<Scalar>{.left = std::move(range.basis),
                                 .right = std::move(range.coordinates),
                                 .left_is_orthonormal = true,
                                 .sketch = range.sketch};
  };
  return make_method(
      {"range_finder", "QQ*A of rank l, with Q = orth((AA*)^q A Omega)", projection_parameters()},
      projection_guarantees(),
      {.real = solve, .complex = solve, .largest_rank = sketch_width, .effort = projection_effort});
}

Method rsvd_method() {
  const auto solve = []<typename Scalar>(const Operator<Scalar>& a, const Arguments& arguments,
                                         const RandomStream& stream) {
    RsvdResult<Scalar> svd = rsvd(a, projection_options(arguments), stream);
    const auto sketch = svd.sketch;
    return from_svd<Scalar>(std::move(svd), sketch);
  };
  return make_method(
      {"rsvd", "The range finder, then the SVD of Q*A, cut to rank k", projection_parameters()},
      projection_guarantees(),
      {.real = solve,
       .complex = solve,
       .largest_rank = target_rank,
       .cuts_to_k = true,
       .effort = projection_effort});
}

}  // namespace sketchlab::low_rank
