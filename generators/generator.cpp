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
  parameters.push_back({.name = "labels",
                        .type = ParameterType::kFile,
                        .help = "the population of each person in a .bed file",
                        .optional = true});
  parameters.push_back({.name = "coding",
                        .type = ParameterType::kChoice,
                        .help = "of a .bed file: the count g, or by default (g - 2f)/sqrt(2f(1-f))",
                        .choices = names_of(genotype_codings()),
                        .optional = true});
  return parameters;
}

TestMatrix read_named_file(const Arguments& arguments) {
  FileOptions options{table_options(arguments)};
  if (arguments.has("labels")) options.plink.labels = arguments.file("labels");
  if (arguments.has("coding"))
    options.plink.coding = arguments.choice("coding", genotype_codings());
  return read_matrix_file(arguments.file("file"), options);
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
      {"file", "A matrix from a Matrix Market, CSV, .npy, PGM, PNG or PLINK .bed file",
       file_parameters()},
      file_shape,
      [](const Arguments& arguments, const RandomStream&) { return read_named_file(arguments); },
  });
  return generator;
}

MatrixShape transformed(MatrixShape shape, const Arguments& arguments) {
  if (arguments.flag("transpose")) {
    std::swap(shape.rows, shape.cols);
    shape.has_response = false;
    shape.column_names.clear();
  }
  const bool copied =
      shape.storage == Storage::kDense && (is_centered(arguments) || arguments.flag("transpose"));
  if (copied) shape.bytes = std::max(shape.bytes, shape.dense_bytes());
  if (is_centered(arguments)) {
    shape.svd_known = false;
    shape.why_not_psd.reset();
  }
  return shape;
}

TestMatrix transformed(TestMatrix matrix, const Arguments& arguments) {
  std::visit([&](auto& typed) { apply_transforms(typed, arguments); }, matrix.typed);
  if (arguments.flag("transpose")) {
    matrix.response.reset();
    matrix.planted.reset();
    matrix.column_names.clear();
  }
  return matrix;
}

MatrixShape matrix_shape(const Generator& generator, const Arguments& arguments) {
  return transformed(generator.shape(arguments), arguments);
}

TestMatrix build_matrix(const Generator& generator, const Arguments& arguments) {
  const std::uint64_t seed = arguments.has("seed") ? arguments.count("seed") : 0;
  return transformed(generator.generate(arguments, RandomStream(seed, Purpose::kMatrix)),
                     arguments);
}

}  // namespace sketchlab
