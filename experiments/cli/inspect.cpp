#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/experiments/cli/command.h"
#include "sketchlab/experiments/cli/output.h"
#include "sketchlab/experiments/config/expansion.h"
#include "sketchlab/experiments/reference/reference.h"
#include "sketchlab/generators/files/matrix_file.h"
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

// A key of a matrix that is false unless given becomes a flag.
std::vector<Option> inspect_options() {
  std::vector<Option> options{
      {"json", "", "print JSON, with the singular values in full precision"}};
  for (const Parameter& key : file_generator().parameters) {
    if (key.name == "file") continue;
    const std::string value = key.type == ParameterType::kTextList ? "A,B,..."
                              : key.type == ParameterType::kFile   ? "FILE"
                                                                   : "VALUE";
    const bool listed = key.optional && value == "VALUE";
    options.push_back({key.name, key.optional ? value : "",
                       key.help + (listed ? " (" + accepted_values(key) + ")" : "")});
  }
  return options;
}

Arguments file_arguments(const Invocation& invocation) {
  Node entry{.kind = Node::Kind::kMap};
  entry.set("file", scalar_node(invocation.operands[0], {"FILE"}));
  for (const Parameter& key : file_generator().parameters) {
    if (!invocation.has(key.name)) continue;
    Node value = scalar_node(key.optional ? invocation.value(key.name) : "true", {"--" + key.name});
    if (key.type == ParameterType::kTextList) {
      value.kind = Node::Kind::kList;
      std::istringstream words(value.text);
      for (std::string word; std::getline(words, word, ',');)
        value.children.push_back(scalar_node(word, value.place));
    }
    entry.set(key.name, value);
  }
  std::set<const Node*> used;
  return expand({file_generator(), entry}, used).front();
}

ExitStatus inspect_file(const Invocation& invocation) {
  const std::string& file = invocation.operands[0];
  const Arguments arguments = file_arguments(invocation);
  TestMatrix matrix;
  MatrixShape shape;
  Inspection found;
  with_threads(invocation.threads(), [&] {
    matrix = file_generator().generate(arguments, RandomStream(0));
    shape = transformed(shape_of(matrix), arguments);
    require_memory(shape.bytes, "the matrix");
    matrix.notes = joined(matrix.notes, cautions_of(matrix, arguments));
    matrix = transformed(std::move(matrix), arguments);
    found =
        std::visit([&](const auto& typed) { return inspect_operator(typed, shape); }, matrix.typed);
  });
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
  print_table({{"read as", join(matrix.notes, "; ")},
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
          inspect_options(),
          inspect_file};
}

}  // namespace sketchlab
