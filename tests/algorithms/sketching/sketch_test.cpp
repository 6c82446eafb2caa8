#include <bit>

#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"
#include "sketchlab/algorithms/simd/simd.h"
#include "sketchlab/experiments/methods/parameters.h"
#include "sketchlab/tests/support/matrices.h"
#include "sketchlab/tests/support/property.h"
#include "sketchlab/tests/support/vector_targets.h"

namespace sketchlab {
namespace {

std::vector<SketchOptions> all_sketches() {
  std::vector<SketchOptions> all{{.kind = SketchKind::kSparseSign, .nonzeros = 2},
                                 {.kind = SketchKind::kFjlt, .density = 0.3},
                                 {.kind = SketchKind::kSparseStack, .nonzeros = 3},
                                 {.kind = SketchKind::kUniform, .replacement = true}};
  for (const Named<SketchKind>& sketch : sketches()) all.push_back({sketch.value});
  for (const SketchKind kind : {SketchKind::kSrht, SketchKind::kSrft, SketchKind::kSrct}) {
    all.push_back({.kind = kind, .signs = false});
    all.push_back({.kind = kind, .replacement = true});
  }
  return all;
}

template <typename Scalar>
class Sketches : public testing::Test {};
TYPED_TEST_SUITE(Sketches, Scalars);

TYPED_TEST(Sketches, EqualTheirExplicitMatrices) {
  for (const SketchOptions& options : all_sketches()) {
    check_property(
        [&](std::uint64_t seed) {
          const Index dimension = any_between(1, 140);
          const auto sketch = draw_sketch<TypeParam>(options, any_between(1, dimension), dimension,
                                                     RandomStream(seed));
          const Matrix<TypeParam> omega = sketch->test_matrix();
          const auto a = random_matrix<TypeParam>(any_between(1, 70), dimension);
          RC_ASSERT(difference<TypeParam>(sketch->apply_right(a), a * omega) < 1e-12);
          const SparseOperator<TypeParam> sparse{arma::SpMat<TypeParam>(a)};
          RC_ASSERT(difference<TypeParam>(sparse.multiply_sketch(*sketch), a * omega) < 1e-12);
          RC_ASSERT(difference<TypeParam>(sketch->apply_left(a.t()), omega.t() * a.t()) < 1e-12);
        },
        25);
  }
}

TEST(Sketch, InSinglePrecisionIsTheSameDrawRounded) {
  on_every_vector_target([] {
    for (const SketchOptions& options : all_sketches()) {
      check_property(
          [&](std::uint64_t seed) {
            const Index dimension = any_between(1, 300);
            const Index samples = any_between(1, dimension);
            const auto single = draw_sketch<float>(options, samples, dimension, RandomStream(seed));
            const arma::mat omega =
                draw_sketch<double>(options, samples, dimension, RandomStream(seed))->test_matrix();
            const arma::fmat a = converted<float>(random_matrix(any_between(1, 40), dimension));
            const arma::mat wanted = widened(a) * omega;
            RC_ASSERT(difference<double>(widened(single->test_matrix()), omega) < 1e-5);
            RC_ASSERT(difference<double>(widened(single->apply_right(a)), wanted) < 1e-4);
            RC_ASSERT(difference<double>(widened(single->apply_left(a.t())), wanted.t()) < 1e-4);
            const SparseOperator<float> sparse{arma::sp_fmat(a)};
            RC_ASSERT(difference<double>(widened(sparse.multiply_sketch(*single)), wanted) < 1e-4);
          },
          4);
    }
  });
}

// An entry of S^* S has variance at most 2 / samples. Uniform sampling and Kronecker products have
// at most 11 / samples.
TYPED_TEST(Sketches, AreIsometriesOnAverage) {
  const Index samples = 4;
  const Index draws = 4000;
  for (const SketchOptions& options : all_sketches()) {
    Matrix<TypeParam> stacked(draws * samples, 11);
    for (Index seed = 0; seed < draws; ++seed) {
      stacked.rows(seed * samples, (seed + 1) * samples - 1) =
          draw_sketch<TypeParam>(options, samples, 11, RandomStream(seed))->test_matrix().t();
    }
    EXPECT_LT(orthonormality_error<TypeParam>(stacked * (1 / std::sqrt(draws))),
              5.5 * std::sqrt((options.kind == SketchKind::kUniform ||
                                       options.kind == SketchKind::kKhatriRao
                                   ? 11.0
                                   : 2.0) /
                              (samples * draws)))
        << "kind " << static_cast<int>(options.kind);
  }
}

TEST(Sketch, IsUnitaryWhenItKeepsEveryRow) {
  for (const SketchKind kind : {SketchKind::kSrht, SketchKind::kSrft, SketchKind::kSrct,
                                SketchKind::kOrthogonal, SketchKind::kUniform}) {
    const auto sketch = draw_sketch<Complex>({kind}, 64, 64, RandomStream(5));
    EXPECT_LT(orthonormality_error(sketch->test_matrix()), 1e-14);
  }
}

// Without signs, each column of Omega is a column of the transform in its textbook form.
TEST(Sketch, TransformsAreTheTextbookOnes) {
  const auto expect_columns_of = [](SketchKind kind, const auto& entry) {
    arma::cx_mat textbook(16, 16);
    for (int k = 0; k < 16; ++k) {
      for (int i = 0; i < 16; ++i) textbook(i, k) = entry(i, k);
    }
    const auto sketch =
        draw_sketch<Complex>({.kind = kind, .signs = false}, 16, 16, RandomStream(1));
    const arma::mat overlaps = arma::abs(arma::normalise(textbook).t() * sketch->test_matrix());
    EXPECT_NEAR(arma::max(overlaps).min(), 1, 1e-14);
  };
  const double pi = arma::datum::pi;
  expect_columns_of(SketchKind::kSrht, [](unsigned i, unsigned k) {
    return std::popcount(i & k) % 2 == 0 ? 1.0 : -1.0;
  });
  expect_columns_of(SketchKind::kSrft,
                    [&](int i, int k) { return std::polar(1.0, pi * i * k / 8); });
  expect_columns_of(SketchKind::kSrct,
                    [&](int i, int k) { return std::cos(pi * (i + 0.5) * k / 16); });
}

TEST(Sketch, SparseOnesHaveTheirShareOfEntries) {
  const auto omega_of = [](const SketchOptions& options) {
    return draw_sketch<double>(options, 20, 2048, RandomStream(1))->test_matrix();
  };
  const auto expect_share = [](const arma::umat& present, double chance) {
    const auto count = static_cast<double>(present.n_elem);
    EXPECT_NEAR(arma::accu(present) / count, chance,
                5.5 * std::sqrt(chance * (1 - chance) / count));
  };
  for (const Index nonzeros : {1, 8, 50}) {
    const arma::mat omega = omega_of({.kind = SketchKind::kSparseSign, .nonzeros = nonzeros});
    const Index count = std::min<Index>(nonzeros, 20);
    EXPECT_TRUE(arma::all(arma::sum(omega != 0, 1) == count));
    for (Index j = 0; j < 20; ++j) expect_share(omega.col(j) > 0, static_cast<double>(count) / 40);
  }
  EXPECT_TRUE(arma::all(arma::sum(omega_of({SketchKind::kCountSketch}) != 0, 1) == 1));
  expect_share(omega_of({SketchKind::kAchlioptas}) > 0, 1.0 / 6);
  expect_share(omega_of({SketchKind::kAchlioptas}) < 0, 1.0 / 6);

  // H H is a multiple of the identity, so a second transform uncovers P.
  arma::mat p = omega_of({.kind = SketchKind::kFjlt, .signs = false, .density = 0.1}).t();
  simd::walsh_hadamard(p.memptr(), p.n_cols, p.n_rows);
  expect_share(p > 1e-9, 0.05);
  expect_share(p < -1e-9, 0.05);
}

}  // namespace
}  // namespace sketchlab
