#include "sketchlab/algorithms/least_squares/kaczmarz.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/least_squares/solvers.h"

namespace sketchlab {

template <typename Real>
arma::vec kaczmarz(const Operator<Real>& x, const Vector<Real>& y, const Sampler& rows,
                   const KaczmarzOptions& options, const RandomStream& stream) {
  constexpr Index kDrawnTogether = 256;
  require_least_squares(x, y, 0);
  if (rows.weights().n_elem != x.rows())
    throw InvalidArgument("got {} weights for {} rows", rows.weights().n_elem, x.rows());
  // Rows are read ahead, unless a listener may count what each step has read.
  const Index read_together = options.on_step ? 1 : kDrawnTogether;
  Vector<Real> b(x.cols(), arma::fill::zeros);
  Indices drawn;
  Matrix<Real> ahead;
  for (Index step = 0; step < options.iterations; ++step) {
    const Index place = step % kDrawnTogether;
    if (place == 0) drawn = rows.draw(kDrawnTogether, true, stream.child(step)).indices;
    if (step % read_together == 0) {
      const Index count = std::min(read_together, options.iterations - step);
      ahead = transpose_of(x.select_rows(drawn.subvec(place, place + count - 1)));
    }
    Vector<Real> row = ahead.col(step % read_together);
    if (const double length = normalize(row); length > 0)
      b += row * (y[drawn[place]] / length - arma::dot(row, b));
    if (options.on_step) options.on_step(widened(b));
  }
  if (!b.is_finite())
    throw NumericalError("a Kaczmarz step overflowed on a row that is nearly zero");
  return widened(b);
}

SKETCHLAB_INSTANTIATE_REAL(kaczmarz);

}  // namespace sketchlab
