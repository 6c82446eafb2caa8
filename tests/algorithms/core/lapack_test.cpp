#include "sketchlab/algorithms/core/lapack.h"

#include "sketchlab/tests/support/matrices.h"

namespace sketchlab {
namespace {

// These shapes take each of LAPACK's paths. Under the address sanitizer they also guard the spare
// column of complex_svd.h.
TEST(ComplexSvd, FindsPlantedValuesInEveryShape) {
  for (const auto& [rows, cols] :
       {std::pair<Index, Index>(1, 1), {1, 7}, {7, 1}, {30, 34}, {34, 30}, {9, 150}, {150, 140}}) {
    const arma::vec values = arma::logspace(0, -6, std::min(rows, cols));
    const auto a = with_singular_values<Complex>(rows, cols, values);
    const SvdFactors<Complex> svd = thin_svd(a);
    EXPECT_LT(difference<double>(svd.values, values), 1e-14) << rows << " x " << cols;
    EXPECT_LT(difference<double>(singular_values(a), values), 1e-14);
    EXPECT_LT(difference<Complex>(svd.left * arma::diagmat(svd.values) * svd.right.t(), a), 1e-14);
    EXPECT_LT(orthonormality_error(svd.right), 1e-13);
  }
}

// LAPACK documents a workspace of 4 n^2 + 7 n reals, and of 5 n^2 + 5 n for a complex square.
TEST(Lapack, DivideAndConquerEndsWhereItsWorkspaceWouldOverflow) {
  EXPECT_TRUE(has_room_for_gesdd(23169, 23169, false));
  EXPECT_FALSE(has_room_for_gesdd(23170, 23170, false));
  EXPECT_TRUE(has_room_for_gesdd(20723, 20723, true));
  EXPECT_FALSE(has_room_for_gesdd(20724, 20724, true));
  EXPECT_TRUE(has_room_for_gesdd(10'000'000, 500, true));
}

}  // namespace
}  // namespace sketchlab
