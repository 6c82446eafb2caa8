#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/experiments/cli/command.h"
#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/generators/files/matrix_file.h"
#include "sketchlab/generators/memory.h"

namespace sketchlab {
namespace {

struct Inspection {
  double frobenius_norm = 0;
  std::vector<double> singular_values;  // empty if a dense SVD does not fit
};

template <typename Scalar>
Inspection inspect_operator(const Operator<Scalar>& a, const MatrixShape& shape) {
  const arma::vec norms = a.column_norms();
  Inspection found{euclidean_norm(norms.memptr(), norms.n_elem)};
  const double bytes = shape.bytes + 2 * shape.dense_bytes();
  if (bytes > usable_memory() / 2) {
    print_note("no singular values: their dense SVD would take " + format_bytes(bytes));
    return found;
  }
  const arma::vec values = singular_values(a.to_dense());
  found.singular_values.assign(values.begin(), values.end());
  return found;
}

ExitStatus inspect_file(const Invocation& invocation) {
  constexpr std::size_t kValuesShown = 20;
  const std::string& file = invocation.operands[0];
  TestMatrix matrix = read_matrix_file(file);
  matrix.notes.insert(matrix.notes.end(), matrix.cautions.begin(), matrix.cautions.end());
  const MatrixShape shape = shape_of(matrix);
  Inspection found;
  with_threads(invocation.threads(), [&] {
    found = std::visit([&](const auto& typed) { return inspect_operator(*typed.a, shape); },
                       matrix.typed);
  });
  const char* field = shape.is_complex ? "complex" : "real";
  const char* storage = shape.storage == Storage::kSparse ? "sparse" : "dense";
  if (invocation.has("json")) {
    const nlohmann::ordered_json json{{"file", file},
                                      {"rows", shape.rows},
                                      {"cols", shape.cols},
                                      {"field", field},
                                      {"storage", storage},
                                      {"notes", matrix.notes},
                                      {"frobenius_norm", found.frobenius_norm},
                                      {"singular_values", found.singular_values}};
    print_line(json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
    return kFine;
  }
  const std::span values(found.singular_values);
  std::string shown =
      fmt::format("{:.10g}", fmt::join(values.first(std::min(values.size(), kValuesShown)), " "));
  if (values.size() > kValuesShown) shown += fmt::format(" ... {:.10g}", values.back());
  print_table({{"read as", fmt::format("{}", fmt::join(matrix.notes, "; "))},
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
          {{"json", "", "print JSON, with every singular value in full precision"}},
          inspect_file};
}

}  // namespace sketchlab
