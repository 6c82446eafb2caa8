#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"

#include "sketchlab/experiments/tasks/builtin_tasks.h"
#include "sketchlab/experiments/tasks/reference.h"

namespace sketchlab {

Task low_rank_task() {
  return {.name = "low_rank",
          .help = "Approximate A by a matrix of low rank, and measure the residual E",
          .methods = low_rank::methods(),
          .metrics = low_rank::metrics(),
          .guarantees = low_rank::guarantees(),
          .quantities = low_rank::quantities(),
          .scale = low_rank::metric_scale,
          .reference_effort = reference_effort,
          .prepare = low_rank::prepare,
          .errors = {{"spectral_error", "spectral_ratio"},
                     {"frobenius_error", "frobenius_ratio"},
                     {"trace_error"},
                     {"singular_value_error"},
                     {"subspace_angle"},
                     {"orthogonality_loss"}},
          .answer_solver = low_rank::answer_solver,
          .approximates_matrix = true};
}

}  // namespace sketchlab
