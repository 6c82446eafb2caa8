#include "sketchlab/experiments/tasks/low_rank/methods.h"

#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"

namespace sketchlab::low_rank {

std::vector<Method> methods() {
  return {
      svd_method(),  pivoted_qr_method(),    range_finder_method(),
      rsvd_method(), interpolative_method(), id_svd_method(),
  };
}

}  // namespace sketchlab::low_rank
