#include "sketchlab/generators/generator.h"

#include "sketchlab/algorithms/operators/centered.h"
#include "sketchlab/algorithms/operators/transposed.h"
#include "sketchlab/generators/files/matrix_file.h"
#include "sketchlab/generators/synthetic/synthetic.h"

namespace sketchlab {
namespace {

Generator with_transforms(Generator generator) {
  const auto add_flag = [&](const char* name, const char* help) {
    generator.parameters.push_back(
        {.name = name, .type = ParameterType::kBoolean, .help = help, .fallback = "false"});
  };
  add_flag("transpose", "use the transpose, taken before any centring");
  add_flag("center", "subtract each column's mean");
  add_flag("standardize", "centre each column and scale it to unit variance (divisor rows - 1)");
  return generator;
}

Generator with_seed_and_transforms(Generator generator) {
  generator.parameters.push_back(
      {.name = "seed", .help = "the matrix's own seed", .fallback = "0", .min = 0});
  return with_transforms(std::move(generator));
}

std::vector<Parameter> file_parameters() {
  std::vector<Parameter> parameters = table_parameters();
  parameters.insert(
      parameters.begin(),
      {.name = "file", .type = ParameterType::kFile, .help = "relative to the config"});
  return parameters;
}

TestMatrix read_named_file(const Arguments& arguments) {
  return read_matrix_file(arguments.file("file"), table_options(arguments));
}

MatrixShape file_shape(const Arguments& arguments) {
  const TestMatrix matrix = read_named_file(arguments);
  MatrixShape shape = shape_of(matrix);
  for (const std::string& caution : matrix.cautions) {
    shape.notes.push_back(arguments.file("file").filename().string() + ": " + caution);
  }
  return shape;
}

bool is_centered(const Arguments& arguments) {
  return arguments.flag("center") || arguments.flag("standardize");
}

template <typename Scalar>
void apply_transforms(TypedMatrix<Scalar>& matrix, const Arguments& arguments) {
  if (arguments.flag("transpose")) {
    matrix.a = transposed(std::move(matrix.a));
    if (matrix.known_svd) {
      matrix.known_svd = [original = matrix.known_svd](Index vectors) -> SvdFactors<Scalar> {
        const SvdFactors<Scalar> svd = original(vectors);
        return {arma::conj(svd.right), svd.values, arma::conj(svd.left)};
      };
    }
  }
  if (is_centered(arguments)) {
    matrix.known_svd = nullptr;
    matrix.a = centered(std::move(matrix.a), {.standardize = arguments.flag("standardize")});
  }
}

}  // namespace

const std::vector<Generator>& generators() {
  static const std::vector<Generator> table{
      with_seed_and_transforms(spectrum_generator()),
      with_seed_and_transforms(kernel_generator()),
      with_seed_and_transforms(genotype_generator()),
      with_seed_and_transforms(hadamard_hostile_generator()),
      with_seed_and_transforms(term_document_generator()),
      with_seed_and_transforms(laplacian_generator()),
      with_seed_and_transforms(kahan_generator()),
      with_seed_and_transforms(regression_generator()),
      with_seed_and_transforms(spiked_generator()),
      with_seed_and_transforms(zipf_generator()),
  };
  return table;
}

const Generator& file_generator() {
  static const Generator generator = with_transforms({
      {"file", "A matrix from a Matrix Market, CSV, .npy, PGM or PNG file", file_parameters()},
      file_shape,
      [](const Arguments& arguments, const RandomStream&) { return read_named_file(arguments); },
  });
  return generator;
}

MatrixShape matrix_shape(const Generator& generator, const Arguments& arguments) {
  MatrixShape shape = generator.shape(arguments);
  if (arguments.flag("transpose")) {
    std::swap(shape.rows, shape.cols);
    shape.has_response = false;
    shape.column_names.clear();
  }
  if (is_centered(arguments)) {
    shape.svd_known = false;
    shape.why_not_psd.reset();
  }
  return shape;
}

TestMatrix build_matrix(const Generator& generator, const Arguments& arguments) {
  const std::uint64_t seed = arguments.has("seed") ? arguments.count("seed") : 0;
  TestMatrix matrix = generator.generate(arguments, RandomStream(seed, Purpose::kMatrix));
  std::visit([&](auto& typed) { apply_transforms(typed, arguments); }, matrix.typed);
  if (arguments.flag("transpose")) {
    matrix.response.reset();
    matrix.planted.reset();
    matrix.column_names.clear();
  }
  return matrix;
}

}  // namespace sketchlab
