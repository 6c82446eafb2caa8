#include "sketchlab/experiments/tasks/qr/qr_task.h"

namespace sketchlab::qr {

Task task() {
  return {
      .name = "qr",
      .help = "Factor a tall A = QR, and measure the orthogonality of Q and the residual",
      .methods = method_table(methods()),
      .metrics = metric_table(metrics()),
      .guarantees = guarantees(),
      .quantities = with_spectrum_quantities({}),
      .reference_effort = tall_reference_effort,
      .prepare = prepare,
      .presentation =
          {.curves = {"orthogonality_loss", "relative_error"},
           .ranked = 2,
           .size = "rank",
           .notation = "S is the sketch, with c rows. U is an orthonormal basis of the range of A, "
                       "B is the matrix on which Cholesky QR runs, and u is the rounding level."},
      .any_method = any_method()};
}

}  // namespace sketchlab::qr
