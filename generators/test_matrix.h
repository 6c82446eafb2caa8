#pragma once

#include <functional>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "sketchlab/algorithms/core/operator.h"

namespace sketchlab {

struct PackedGenotypes;
struct PointSets;
enum class GenotypeCoding;

template <typename Scalar>
struct TypedMatrix {
  std::shared_ptr<const Operator<Scalar>> a;
  // Set where the generator knows the SVD: all singular values, and that many leading vectors.
  std::function<SvdFactors<Scalar>(Index vectors)> known_svd;
};

// A generated or loaded matrix, with what its source knows about it.
struct TestMatrix {
  std::variant<TypedMatrix<double>, TypedMatrix<Complex>> typed;
  std::shared_ptr<const PackedGenotypes> genotypes;  // the calls behind a genotype matrix
  std::vector<std::string> notes;                    // how a file was read
  std::vector<std::string> cautions;                 // what of it was left out or filled in
  std::vector<std::string> column_names;
  arma::vec response;  // y, for least squares
  arma::vec planted;   // the top eigenvector of the covariance that the rows were drawn from
  std::shared_ptr<const Operator<double>> right;  // B, for a product
  std::shared_ptr<const PointSets> points;        // of a kernel
  GenotypeCoding coding{};                        // of the genotypes
  bool is_mapped = false;                         // the entries stay in their file
};

}  // namespace sketchlab
