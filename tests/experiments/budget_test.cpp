#include "sketchlab/experiments/runner/budget.h"

#include <gtest/gtest.h>

#include "sketchlab/experiments/config/yaml.h"

namespace sketchlab {
namespace {

TEST(Budget, HoldsFewerMatricesAndTrialsAsMemoryShrinks) {
  const Plan plan =
      make_plan(parse_yaml("{name: x, task: low_rank, seeds: 8, algorithms: [{method: "
                           "rsvd, k: 5}], matrices: [{generator: spectrum, rows: "
                           "10000, rank: 50, seed: [1, 2, 3]}]}",
                           "test"),
                builtin_registry(), live_survey());
  const Budget roomy = plan_budget(plan, 8, 1e12);
  EXPECT_EQ(roomy.matrices, 3);
  EXPECT_EQ(roomy.trials, 8);
  EXPECT_GT(roomy.bytes, 3 * 8e8);
  for (const double memory : {4e9, 8e9, 16e9}) {
    const Budget tight = plan_budget(plan, 8, memory);
    EXPECT_LT(tight.matrices * tight.trials, 24);
    EXPECT_LT(tight.bytes, memory);
  }
}

}  // namespace
}  // namespace sketchlab
