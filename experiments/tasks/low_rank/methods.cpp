#include "sketchlab/experiments/tasks/low_rank/methods.h"

#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"

namespace sketchlab::low_rank {

std::vector<Method> methods() {
  return {
      svd_method(),         pivoted_qr_method(),      range_finder_method(),
      rsvd_method(),        block_krylov_method(),    adaptive_range_finder_method(),
      adaptive_qb_method(), single_pass_svd_method(), interpolative_method(),
      id_svd_method(),      linear_time_svd_method(), cx_method(),
      adaptive_cx_method(), volume_cx_method(),       dual_set_cx_method(),
      cur_method(),         sparsify_method(),        complete_method(),
      nystrom_method(),     rp_cholesky_method(),
  };
}

}  // namespace sketchlab::low_rank
