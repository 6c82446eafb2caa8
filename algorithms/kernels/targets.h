#pragma once

#include <string>

namespace sketchlab::kernels {

// The instruction set that the kernels use on this processor, such as "AVX2".
std::string vector_target();

}  // namespace sketchlab::kernels
