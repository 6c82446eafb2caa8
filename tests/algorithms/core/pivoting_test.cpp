#include "sketchlab/algorithms/core/pivoting.h"

#include "sketchlab/tests/support/matrices.h"

namespace sketchlab {
namespace {

double largest_squared_length(const arma::mat& b) { return arma::max(arma::sum(arma::square(b))); }

// The largest error in a column, over the longest column.
double skeleton_miss(const arma::mat& b, const Skeleton<double>& id) {
  return std::sqrt(largest_squared_length(b - b.cols(id.indices) * id.coefficients) /
                   largest_squared_length(b));
}

TEST(SkeletonWithin, MeetsTheToleranceWithFewColumnsAtAnyShapeAndScale) {
  const arma::vec values = arma::logspace(0, -14, 70);
  for (const Index rows : {70, 150, 900}) {
    const arma::mat b = with_singular_values(rows, 150, values);
    for (const double tolerance : {1e-1, 1e-4, 1e-6, 5e-7, 1e-11}) {
      for (const double scale : {1.0, 1e-170, 1e170}) {
        const Skeleton<double> id = column_skeleton_within(scale * b, tolerance);
        EXPECT_LE(skeleton_miss(b, id), tolerance) << rows << " " << scale;
        EXPECT_LE(id.indices.n_elem, arma::accu(values > tolerance / 100));
      }
    }
  }
}

// Greedy pivoting keeps the order of Kahan's matrix, and its coefficients grow exponentially.
TEST(SkeletonWithin, MeetsTheToleranceWhereTheCoefficientsAreHuge) {
  const Index n = 120;
  for (const double sine : {0.6, 0.8, 0.87}) {
    arma::mat b = arma::trimatu(arma::mat(n, n, arma::fill::value(-std::sqrt(1 - sine * sine))));
    b.diag().ones();
    for (Index i = 0; i < n; ++i) {
      b.row(i) *= std::pow(sine, i);
      b.col(i) *= std::pow(0.999, i);
    }
    EXPECT_LE(skeleton_miss(b, column_skeleton_within(b, 1e-3)), 1e-3) << sine;
  }
}

}  // namespace
}  // namespace sketchlab
