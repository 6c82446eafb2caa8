#pragma once

#include <functional>
#include <vector>

#include "sketchlab/algorithms/core/random_stream.h"
#include "sketchlab/generators/matrix_shape.h"
#include "sketchlab/support/arguments.h"

namespace sketchlab {

struct TestMatrix;

struct Generator : Declaration {
  // Also checks that the arguments fit together, and throws ArgumentError if not.
  std::function<MatrixShape(const Arguments&)> shape;
  std::function<TestMatrix(const Arguments&, const RandomStream&)> generate;
  // Set where the arguments alone do not fix the matrix: a hash of what they give.
  std::function<std::string(const Arguments&)> fingerprint;
};

// Each takes `seed` and the transforms after its own parameters.
const std::vector<Generator>& generators();

// Reads the matrix from its parameter `file`, and takes the same but for `seed`.
const Generator& file_generator();

// Adds the common parameters.
Generator with_transforms(Generator generator);
// Those of them that are set.
std::vector<std::string> transforms_in(const Arguments& arguments);

// An integer, or the word `trial` for the seed of each trial.
Parameter seed_parameter(const std::string& name, const std::string& help);
// Its value, or 0 if there is none. Planning looks at the matrix of the trial with seed 1.
std::uint64_t seed_of(const Arguments& arguments, const std::string& name = "seed");
// The seeds that are `trial`, also in nested matrices.
std::vector<std::string> seeds_by_trial(const Arguments& arguments);
// With that seed in their place.
Arguments for_trial(Arguments arguments, std::uint64_t seed);

// By the common parameters: the transpose first, then the centring, then the scaling.
MatrixShape transformed(MatrixShape shape, const Arguments& arguments);
TestMatrix transformed(TestMatrix matrix, const Arguments& arguments);

// These apply them too.
MatrixShape matrix_shape(const Generator& generator, const Arguments& arguments);
TestMatrix build_matrix(const Generator& generator, const Arguments& arguments);

inline const Generator& generator_of(const NestedEntry& matrix) {
  return static_cast<const Generator&>(*matrix.declaration);
}

}  // namespace sketchlab
