#include "sketchlab/algorithms/core/product.h"

#include <hwy/targets.h>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/algorithms/core/product_paths.h"
#include "sketchlab/algorithms/kernels/walsh_hadamard.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"
#include "sketchlab/tests/support/matrices.h"
#include "sketchlab/tests/support/property.h"

namespace sketchlab {
namespace {

void on_every_vector_target(const std::function<void()>& test) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    if (target == HWY_SSSE3) continue;  // not built
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    test();
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Kernels, ThinProductEqualsBlasAtAnySize) {
  on_every_vector_target([] {
    check_property([](bool adjoint) {
      const Index rows = any_between(1, 300);
      const Index depth = any_between(1, 600);
      const arma::mat a = random_matrix(rows, depth);
      const arma::mat x = random_matrix(depth, any_between(1, 75), 2);
      arma::mat y(rows, x.n_cols, arma::fill::value(arma::datum::nan));
      kernel_product(adjoint ? arma::mat(a.t()) : a, adjoint, x, y);
      RC_ASSERT(difference<double>(y, a * x) < 1e-12);
    });
  });
}

TEST(Kernels, WalshHadamardEqualsSylvestersMatrix) {
  on_every_vector_target([] {
    arma::mat h{1};
    for (; h.n_rows <= 1024; h = arma::kron(arma::mat{{1, 1}, {1, -1}}, h)) {
      for (const Index width : {1, 2, 3, 8, 13, 33}) {
        const arma::mat x = random_matrix(width, h.n_rows);
        arma::mat y = x;
        kernels::walsh_hadamard(y.memptr(), h.n_rows, width);
        EXPECT_LT(difference<double>(y, x * h), 1e-12) << h.n_rows << " x " << width;
      }
    }
  });
}

template <typename Scalar>
class Products : public testing::Test {};
TYPED_TEST_SUITE(Products, Scalars);

TYPED_TEST(Products, SparseEqualsDenseAtAnyWidth) {
  using Dense = Matrix<TypeParam>;
  Dense a = random_matrix<TypeParam>(301, 47);
  for (TypeParam& entry : a) entry = std::abs(entry) > 1.5 ? entry : 0;
  const SparseOperator<TypeParam> sparse{arma::SpMat<TypeParam>(a)};
  on_every_vector_target([&] {
    for (Index width = 1; width < 80; width += 3) {
      const Dense x = random_matrix<TypeParam>(47, width, 2);
      const Dense z = random_matrix<TypeParam>(301, width, 3);
      EXPECT_LT(difference<TypeParam>(sparse.multiply(x), a * x), 1e-12);
      EXPECT_LT(difference<TypeParam>(sparse.multiply_adjoint(z), a.t() * z), 1e-12);
    }
  });
}

TYPED_TEST(Products, HaveTheSameBitsOnAnyNumberOfThreads) {
  const auto a = random_matrix<TypeParam>(1100, 1100);
  for (const Index width : {1, 7, 61, 300}) {
    const auto x = random_matrix<TypeParam>(1100, width, 2);
    const auto both_on = [&](int threads) {
      Matrix<TypeParam> y;
      with_threads(threads, [&] { y = arma::join_rows(product(a, x), adjoint_product(a, x)); });
      return y;
    };
    const Matrix<TypeParam> serial = both_on(1);
    EXPECT_LT(difference<TypeParam>(serial, arma::join_rows(a * x, a.t() * x)), 1e-11);
    EXPECT_EQ(difference(serial, both_on(2)), 0);
    EXPECT_EQ(difference(serial, both_on(7)), 0);
  }
}

TEST(Product, NamesShapesThatDoNotFit) {
  EXPECT_THAT(
      [] { product(arma::mat(3, 4), arma::mat(5, 2)); },
      testing::ThrowsMessage<InvalidArgument>(testing::HasSubstr("3 x 4 matrix by a 5 x 2")));
}

}  // namespace
}  // namespace sketchlab
