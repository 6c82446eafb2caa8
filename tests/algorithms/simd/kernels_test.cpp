// Each kernel on every instruction set that this processor has, at sizes that fill no vector.
#include <bit>

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/core/product_paths.h"
#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/algorithms/simd/simd.h"
#include "sketchlab/algorithms/sketching/draw_sketch.h"
#include "sketchlab/tests/support/matrices.h"
#include "sketchlab/tests/support/property.h"
#include "sketchlab/tests/support/vector_targets.h"

namespace sketchlab {
namespace {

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
        simd::walsh_hadamard(y.memptr(), h.n_rows, width);
        EXPECT_LT(difference<double>(y, x * h), 1e-12) << h.n_rows << " x " << width;
      }
    }
  });
}

TEST(Kernels, SumsInSlabsHaveTheSameBitsOnAnyThreads) {
  const arma::mat y = random_matrix(9001, 37);
  on_every_vector_target([&] {
    const auto upper_gram_on = [&](int threads) -> arma::mat {
      arma::mat gram(37, 37);
      with_threads(threads, [&] {
        simd::transposed_product(
            simd::ThinProduct<double>{y.memptr(), y.memptr(), gram.memptr(), 37, 9001, 37}, true);
      });
      return arma::trimatu(gram);
    };
    EXPECT_LT(difference<double>(upper_gram_on(1), arma::trimatu(y.t() * y)), 1e-9);
    EXPECT_EQ(difference(upper_gram_on(1), upper_gram_on(5)), 0);
  });
}

TEST(Kernels, DivisionUndoesATriangularProduct) {
  on_every_vector_target([] {
    check_property([](bool in_place) {
      const Index width = any_between(1, 45);
      const arma::mat r =
          arma::trimatu(random_matrix(width, width, 2)) + 20 * arma::eye(width, width);
      const arma::mat q = random_matrix(any_between(1, 600), width);
      arma::mat y = q * r;
      arma::mat apart(arma::size(y));
      arma::mat& found = in_place ? y : apart;
      simd::divide_by_upper(simd::ThinProduct<double>{y.memptr(), r.memptr(), found.memptr(),
                                                      y.n_rows, width, width});
      RC_ASSERT(difference(found, q) < 1e-12);
    });
  });
}

TEST(Kernels, TransposeAtAnySize) {
  on_every_vector_target([] {
    check_property([] {
      const arma::mat x = random_matrix(any_between(0, 300), any_between(0, 300));
      RC_ASSERT(arma::approx_equal(transpose_of(x), x.t(), "absdiff", 0));
    });
  });
}

// The entries are exact in either precision, so all of the difference is the kernel's rounding.
TEST(Kernels, SinglePrecisionFollowsDoubleAtAnySize) {
  const auto rounded = [](Index rows, Index cols, std::uint64_t seed) {
    return converted<float>(random_matrix(rows, cols, seed));
  };
  const auto is_near = [](const arma::fmat& found, const arma::mat& wanted) {
    return difference<double>(widened(found), wanted) < 2e-4;
  };
  on_every_vector_target([&] {
    check_property(
        [&](bool adjoint) {
          const arma::fmat a = rounded(any_between(1, 300), any_between(1, 400), 1);
          const arma::fmat x = rounded(a.n_cols, any_between(1, 110), 2);
          arma::fmat y(a.n_rows, x.n_cols, arma::fill::value(arma::fdatum::nan));
          kernel_product(adjoint ? arma::fmat(a.t()) : a, adjoint, x, y);
          RC_ASSERT(is_near(y, widened(a) * widened(x)));
          RC_ASSERT(is_near(gram_of_columns(a) / 8, widened(a).t() * widened(a) / 8));
          RC_ASSERT(arma::approx_equal(transpose_of(a), a.t(), "absdiff", 0));

          const arma::fmat r = arma::trimatu(rounded(x.n_cols, x.n_cols, 3)) +
                               40 * arma::eye<arma::fmat>(x.n_cols, x.n_cols);
          arma::fmat quotient = x * r;
          divide_by_factor(quotient, r, quotient);
          RC_ASSERT(is_near(quotient, widened(x)));

          const auto trip = DenseOperator<float>(a).round_trip(x.col(0), y.col(0) / 2);
          const auto wanted = DenseOperator<double>(widened(a))
                                  .round_trip(widened(x).col(0), widened(y).col(0) / 2);
          const auto& [there, back] = trip;
          const auto& [wanted_there, wanted_back] = wanted;
          RC_ASSERT(is_near(there, wanted_there) && is_near(back / 100, wanted_back / 100));
        },
        30);
  });
}

// Entry (i, j) of H is -1 to the number of bits that i and j share.
TEST(Kernels, LongWalshHadamardTransformsFollowTheDefinition) {
  for (const Index length : {1 << 11, 1 << 12, 1 << 13, 1 << 16}) {
    const arma::mat x = random_matrix(length - 2051 % length, 2);
    const Indices rows = uniform_indices(8, length, true, RandomStream(1));
    arma::vec wanted(8, arma::fill::zeros);
    for (Index i = 0; i < 8; ++i) {
      for (Index j = 0; j < x.n_rows; ++j)
        wanted[i] += (1 - 2 * (std::popcount(rows[i] & j) % 2)) * x(j, 0) * x(j, 1);
    }
    on_every_vector_target([&] {
      arma::vec weighted(length, arma::fill::value(arma::datum::nan));
      simd::weighted_walsh_hadamard(simd::WeightedHadamard<double>{
          {x.colptr(0), x.n_rows}, x.colptr(1), weighted.memptr(), length});
      EXPECT_LT(difference<double>(weighted(rows), wanted), 1e-10) << length;
      arma::vec plain = arma::resize(x.col(0) % x.col(1), length, 1);
      simd::walsh_hadamard(plain.memptr(), length, 1);
      EXPECT_EQ(difference<double>(plain, weighted), 0);
    });
  }
}

TEST(Kernels, SignSketchesEqualTheirMatrices) {
  on_every_vector_target([] {
    check_property([] {
      const arma::mat x = random_matrix(any_between(1, 200), any_between(1, 20));
      const auto s = draw_sketch<double>(
          {.kind = SketchKind::kSparseSign, .nonzeros = Index(any_between(1, 4))},
          any_between(1, 30), x.n_rows, RandomStream(1));
      RC_ASSERT(difference<double>(s->apply_left(x), s->test_matrix().t() * x) < 1e-12);
    });
  });
}

// `block` is Random123's own code, and the functions are the C library's.
TEST(Kernels, RandomNumbersAreThoseOfTheScalarCode) {
  const std::uint64_t seed = 0xFEDCBA98'76543210;
  const RandomStream stream = RandomStream(seed).child(7);
  on_every_vector_target([&] {
    RandomSequence sequence(stream);
    std::vector<double> normals(1001);
    stream.fill_normal(normals);
    for (std::uint64_t i = 0; i < normals.size(); ++i) {
      ASSERT_EQ(sequence.word(), stream.block(i / 2)[i % 2]);
      const double radius = std::sqrt(-2 * std::log(stream.uniform(i - i % 2)));
      const double angle = 2 * arma::datum::pi * stream.uniform(i | 1);
      ASSERT_NEAR(normals[i], radius * (i % 2 == 0 ? std::cos(angle) : std::sin(angle)), 1e-14);
    }
    std::array<std::uint64_t, 32> words{};
    simd::philox_words({seed, 0, 0xFFFFFFFD}, words);
    EXPECT_EQ(words[31], RandomStream(seed).block(0x1'0000000C)[1]);
  });
}

}  // namespace
}  // namespace sketchlab
