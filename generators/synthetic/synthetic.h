// The synthetic generators, a file each. generator.cpp holds their table.
#pragma once

#include "sketchlab/generators/generator.h"

namespace sketchlab {

Generator spectrum_generator();
Generator kernel_generator();
Generator genotype_generator();
Generator hadamard_hostile_generator();
Generator term_document_generator();
Generator laplacian_generator();
Generator kahan_generator();
Generator regression_generator();
Generator spiked_generator();
Generator zipf_generator();

inline Parameter dimension_parameter(const char* name, const char* help,
                                     const char* fallback = "") {
  return {.name = name, .help = help, .fallback = fallback, .min = 1, .max = kLargestDimension};
}

}  // namespace sketchlab
