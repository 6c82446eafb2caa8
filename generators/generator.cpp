#include "sketchlab/generators/generator.h"

#include "sketchlab/algorithms/core/lanczos_norm.h"
#include "sketchlab/algorithms/operators/transforms.h"
#include "sketchlab/generators/test_matrix.h"

namespace sketchlab {
namespace {

bool is_trial_seed(const Argument& argument) {
  return argument.name.ends_with("seed") && argument.value == Value(std::string("trial"));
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
  if (!arguments.has("spectral_norm")) return;
  const double norm = matrix.known_svd ? matrix.known_svd(1).values[0]
                                       : lanczos_norm(*matrix.a, RandomStream(0, Purpose::kMatrix));
  const double factor = arguments.real("spectral_norm") / norm;
  if (!std::isfinite(factor))
    throw ArgumentError("spectral_norm", "a matrix of norm {} cannot be scaled", norm);
  matrix.a = scaled(std::move(matrix.a), factor);
  if (!matrix.known_svd) return;
  matrix.known_svd = [original = matrix.known_svd, factor](Index vectors) {
    SvdFactors<Scalar> svd = original(vectors);
    svd.values *= factor;
    return svd;
  };
}

}  // namespace

Generator with_transforms(Generator generator) {
  const auto add_flag = [&](const char* name, const char* help) {
    generator.parameters.push_back(flag_parameter(name, help));
  };
  add_flag("transpose", "use the transpose, taken before any centring");
  add_flag("center", "subtract each column's mean");
  add_flag("standardize", "centre each column and scale it to unit variance (divisor rows - 1)");
  generator.parameters.push_back(if_given(real_parameter(
      "spectral_norm", "then scale the matrix to this spectral norm", "", within(1e-100, 1e100))));
  return generator;
}

std::vector<std::string> transforms_in(const Arguments& arguments) {
  std::vector<std::string> names{"transpose", "center", "standardize"};
  std::erase_if(names, [&](const std::string& name) { return !arguments.flag(name); });
  if (arguments.has("spectral_norm")) names.emplace_back("spectral_norm");
  return names;
}

Parameter seed_parameter(const std::string& name, const std::string& help) {
  Parameter seed = integer_parameter(name, help, "0", at_least(0));
  seed.choices = {"trial"};
  return seed;
}

std::uint64_t seed_of(const Arguments& arguments, const std::string& name) {
  if (!arguments.has(name)) return 0;
  return is_number(arguments.at(name)) ? arguments.count(name) : 1;
}

std::vector<std::string> seeds_by_trial(const Arguments& arguments) {
  std::vector<std::string> names;
  for (const Argument& argument : arguments.entries) {
    const NestedEntry* nested = arguments.nested(argument.name);
    if (nested != nullptr ? !seeds_by_trial(*nested->arguments).empty() : is_trial_seed(argument))
      names.push_back(argument.name);
  }
  return names;
}

Arguments for_trial(Arguments arguments, std::uint64_t seed) {
  for (Argument& argument : arguments.entries) {
    if (is_trial_seed(argument)) argument.value = static_cast<std::int64_t>(seed);
    if (auto* nested = std::get_if<NestedEntry>(&argument.value))
      nested->arguments = std::make_shared<Arguments>(for_trial(*nested->arguments, seed));
  }
  return arguments;
}

MatrixShape transformed(MatrixShape shape, const Arguments& arguments) {
  if (arguments.flag("transpose")) {
    std::swap(shape.rows, shape.cols);
    shape.has_response = false;
    shape.column_names.clear();
    shape.column_positions.clear();
  }
  const bool copied = shape.storage == Storage::kDense && !transforms_in(arguments).empty();
  if (copied) shape.bytes = std::max(shape.bytes, shape.dense_bytes());
  if (is_centered(arguments)) {
    shape.svd_known = false;
    shape.why_not_psd.reset();
  }
  return shape;
}

TestMatrix transformed(TestMatrix matrix, const Arguments& arguments) {
  std::visit([&](auto& typed) { apply_transforms(typed, arguments); }, matrix.typed);
  if (arguments.flag("transpose")) matrix.attached = {};
  return matrix;
}

MatrixShape matrix_shape(const Generator& generator, const Arguments& arguments) {
  return transformed(generator.shape(arguments), arguments);
}

TestMatrix build_matrix(const Generator& generator, const Arguments& arguments) {
  const std::uint64_t seed = seed_of(arguments);
  return transformed(generator.generate(arguments, RandomStream(seed, Purpose::kMatrix)),
                     arguments);
}

}  // namespace sketchlab
