# Highway compiles each kernel file once for every instruction set, so the kernels stay apart from
# the precompiled header. Scalable vectors are off: they cannot be held in arrays.
add_library(sketchlab_vector_code INTERFACE)
target_compile_definitions(sketchlab_vector_code INTERFACE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
target_link_libraries(sketchlab_vector_code INTERFACE sketchlab_settings PkgConfig::HWY)

file(GLOB vector_sources CONFIGURE_DEPENDS simd/*.cpp)
add_library(sketchlab_simd OBJECT ${vector_sources})
target_link_libraries(sketchlab_simd PRIVATE sketchlab_vector_code)
set_target_properties(sketchlab_simd PROPERTIES UNITY_BUILD OFF)

sketchlab_library(sketchlab_algorithms ^simd/)
# The small folders use the same templates, so one unit for all of them builds faster.
get_target_property(small_folders sketchlab_algorithms SOURCES)
list(FILTER small_folders INCLUDE REGEX "^(eigen|frequency|kernel_sum|least_squares|linear_system|product|qr|trace)/")
set_source_files_properties(${small_folders} PROPERTIES UNITY_GROUP in_small_folders)
target_sources(sketchlab_algorithms PRIVATE $<TARGET_OBJECTS:sketchlab_simd>)
foreach(target sketchlab_simd sketchlab_algorithms)
  target_include_directories(${target} SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
endforeach()
target_link_libraries(sketchlab_algorithms PRIVATE
  PkgConfig::FFTW PkgConfig::HWY PkgConfig::OPENBLAS TBB::tbb)
add_library(sketchlab::algorithms ALIAS sketchlab_algorithms)
