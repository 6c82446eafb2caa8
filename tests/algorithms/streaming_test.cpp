#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/eigen/oja.h"
#include "sketchlab/algorithms/frequency/count_sketch.h"
#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/tests/support/matrices.h"

namespace sketchlab {
namespace {

TEST(CountSketchStream, UpdatesInAnyOrderGiveTheSketchOfTheirSum) {
  const CountSketchOptions options{.width = 7, .depth = 4};
  CountSketch streamed(options, RandomStream(3));
  arma::mat totals(10, 3, arma::fill::zeros);
  RandomSequence random(RandomStream(4));
  for (int update = 0; update < 1000; ++update) {
    const Index item = random.below(totals.n_elem);
    const double weight = static_cast<double>(random.below(9)) - 3;
    streamed.add(item, weight);
    totals[item] += weight;
  }
  const CountSketch whole = count_sketch(DenseOperator<double>(totals), options, RandomStream(3));
  EXPECT_EQ(difference(streamed.counters(), whole.counters()), 0);
}

TEST(CountSketchStream, TheEstimateIsTheMedianOfTheRows) {
  for (const Index depth : {1, 4, 5}) {
    const CountSketch sketch =
        count_sketch(DenseOperator<double>(random_matrix(40, 1)), {6, depth}, RandomStream(1));
    const arma::vec all = sketch.estimates(40);
    for (Index item = 0; item < 40; ++item) {
      arma::vec rows(depth);
      for (Index row = 0; row < depth; ++row) rows[row] = sketch.row_estimate(row, item);
      EXPECT_NEAR(all[item], arma::median(rows), 1e-15);
      EXPECT_EQ(sketch.estimate(item), all[item]);
    }
  }
}

TEST(CountSketchStream, TakesAnyItemAndRefusesNonsense) {
  CountSketch sketch({.width = 4}, RandomStream(1));
  sketch.add(~std::uint64_t{0}, 2.5);
  EXPECT_EQ(sketch.estimate(~std::uint64_t{0}), 2.5);
  EXPECT_THROW(sketch.add(1, arma::datum::nan), InvalidArgument);
  EXPECT_THROW(CountSketch({.width = 0}, RandomStream(1)), InvalidArgument);
}

TEST(OjaStream, FollowsItsRecurrence) {
  const arma::mat x = random_matrix(300, 4);
  for (const bool constant : {false, true}) {
    const OjaStep step{.rate = 0.05, .constant = constant, .offset = 2};
    OjaStream stream(4, step, RandomStream(1));
    arma::vec w = stream.component();
    for (Index t = 1; t <= 700; ++t) {
      const arma::vec sample = x.row((t - 1) % 300).t();
      const double eta = constant ? 0.05 : 0.05 / static_cast<double>(t + 2);
      w = arma::normalise((arma::eye(4, 4) + eta * sample * sample.t()) * w);
      stream.update(sample);
    }
    EXPECT_LT(difference<double>(stream.component(), w), 1e-12);
    EXPECT_LT(
        difference<double>(oja(DenseOperator<double>(x), {700, step, true}, RandomStream(1)), w),
        1e-12);
  }
}

TEST(OjaStream, SaysWhenAStepOverflows) {
  OjaStream stream(2, {}, RandomStream(1));
  EXPECT_THROW(stream.update({1, 2, 3}), InvalidArgument);
  EXPECT_THROW(stream.update({1e200, 1e200}), NumericalError);
}

}  // namespace
}  // namespace sketchlab
