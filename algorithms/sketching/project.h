// The Johnson-Lindenstrauss map: one sketch for all points keeps their distances nearly intact.
#pragma once

#include "sketchlab/algorithms/core/operator.h"
#include "sketchlab/algorithms/sketching/draw_sketch.h"

namespace sketchlab {

struct ProjectOptions {
  Index samples = 0;  // the dimension of the images
  SketchOptions sketch = {};
};

// Row i is the image of row i of `points`.
template <typename Scalar>
Matrix<Scalar> project(const Operator<Scalar>& points, const ProjectOptions& options,
                       const RandomStream& stream) {
  return points.multiply_sketch(
      *draw_sketch<Scalar>(options.sketch, options.samples, points.cols(), stream));
}

}  // namespace sketchlab
