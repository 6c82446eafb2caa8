#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/experiments/cli/matrix_operand.h"
#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/experiments/reference/reference.h"
#include "sketchlab/support/memory.h"

namespace sketchlab {
namespace {

constexpr std::size_t kValuesShown = 20;

struct Inspection {
  double frobenius_norm = 0;
  std::vector<double> singular_values;  // of a large matrix, the leading ones
};

template <typename Scalar>
Inspection inspect_operator(const TypedMatrix<Scalar>& typed, const MatrixShape& shape) {
  const Index count = std::min<Index>(kValuesShown, shape.shorter_side());
  require_memory(shape.bytes + reference_effort(shape).bytes / 2, "finding the singular values");
  const TestMatrix matrix{typed};
  const Preparation uncached{
      .matrix = matrix, .shape = shape, .reference_extent = ReferenceExtent::kAllValues};
  arma::vec values = is_small(shape) ? singular_values(typed.a->to_dense())
                                     : reference_of(typed, {1, count}, uncached).svd.values;
  if (!has_whole_spectrum(shape)) values.resize(count);
  return {frobenius_norm<double>(typed.a->column_norms()), {values.begin(), values.end()}};
}

ExitStatus inspect_file(const Invocation& invocation) {
  const std::string& file = invocation.operands[0];
  MatrixOperand operand;
  const MatrixShape& shape = operand.shape;
  Inspection found;
  with_threads(invocation.threads(), [&] {
    operand = read_matrix_operand(invocation);
    found = std::visit([&](const auto& typed) { return inspect_operator(typed, shape); },
                       operand.matrix.typed);
  });
  const std::vector<std::string> notes = joined(operand.reading, operand.cautions);
  const char* field = shape.is_complex ? "complex" : "real";
  const char* storage = shape.storage == Storage::kSparse     ? "sparse"
                        : shape.storage == Storage::kOnDemand ? "packed"
                                                              : "dense";
  if (invocation.has("json")) {
    const nlohmann::ordered_json json{{"file", file},
                                      {"rows", shape.rows},
                                      {"cols", shape.cols},
                                      {"field", field},
                                      {"storage", storage},
                                      {"notes", notes},
                                      {"frobenius_norm", found.frobenius_norm},
                                      {"singular_values", found.singular_values}};
    print_line(json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
    return kFine;
  }
  const std::span values(found.singular_values);
  std::string shown =
      fmt::format("{:.10g}", fmt::join(values.first(std::min(values.size(), kValuesShown)), " "));
  if (values.size() > kValuesShown) shown += fmt::format(" ... {:.10g}", values.back());
  print_table({{"read as", join(notes, "; ")},
               {"rows", std::to_string(shape.rows)},
               {"cols", std::to_string(shape.cols)},
               {"field", field},
               {"storage", storage},
               {"frobenius_norm", fmt::format("{:.15g}", found.frobenius_norm)},
               {"singular_values", shown}});
  return kFine;
}

}  // namespace

Command inspect_command() {
  return {"inspect",
          {"FILE"},
          "Show how a matrix file is read, its norm and its singular values",
          joined({{"json", "", "print JSON, with the singular values in full precision"}},
                 file_options()),
          inspect_file};
}

}  // namespace sketchlab
