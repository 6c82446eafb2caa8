#include "sketchlab/algorithms/sketching/draw_sketch.h"
#include "sketchlab/tests/support/matrices.h"
#include "sketchlab/tests/support/property.h"

namespace sketchlab {
namespace {

std::vector<SketchOptions> all_sketches() {
  return {{SketchKind::kGaussian},
          {SketchKind::kRademacher},
          {SketchKind::kSrht},
          {.kind = SketchKind::kSrht, .signs = false},
          {.kind = SketchKind::kSrht, .replacement = true}};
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
          RC_ASSERT(difference<TypeParam>(sketch->apply_left(a.t()), omega.t() * a.t()) < 1e-12);
        },
        25);
  }
}

// An entry of S^* S has variance at most 2 / samples.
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
              5.5 * std::sqrt(2.0 / (samples * draws)));
  }
}

TEST(Srht, IsOrthogonalWhenItKeepsEveryRow) {
  const auto sketch = draw_sketch<double>({SketchKind::kSrht}, 64, 64, RandomStream(5));
  EXPECT_LT(orthonormality_error(sketch->test_matrix()), 1e-15);
}

}  // namespace
}  // namespace sketchlab
