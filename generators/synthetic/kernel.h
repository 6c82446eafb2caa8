// What the generator `kernel` tells a fast method of its entries.
#pragma once

#include <optional>

#include "sketchlab/algorithms/kernel_sum/planar_kernel.h"
#include "sketchlab/support/arguments.h"

namespace sketchlab {

// In the origin of a Gaussian kernel matrix.
struct GaussianBandwidth {
  double h;
};

// Empty unless these are the arguments of that generator, with the kernel log or coulomb. The
// matrix's origin then holds it too, whatever the dimension of the points.
std::optional<PlanarKernel> planar_kernel(const Arguments& arguments);

}  // namespace sketchlab
