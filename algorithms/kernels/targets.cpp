#include "sketchlab/algorithms/kernels/targets.h"

#include <hwy/targets.h>

namespace sketchlab::kernels {

std::string vector_target() { return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()); }

}  // namespace sketchlab::kernels
