# find_package(sketchlab) reads this, and gets the target sketchlab::algorithms.
include(CMakeFindDependencyMacro)
find_dependency(Armadillo 11)
find_dependency(fmt 9)
find_dependency(PkgConfig)
find_dependency(TBB)

foreach(sketchlab_module FFTW:fftw3:fftw3f HWY:libhwy OPENBLAS:openblas)
  string(REPLACE ":" ";" sketchlab_module ${sketchlab_module})
  list(POP_FRONT sketchlab_module sketchlab_prefix)
  if(NOT TARGET PkgConfig::${sketchlab_prefix})
    pkg_check_modules(${sketchlab_prefix} QUIET IMPORTED_TARGET ${sketchlab_module})
  endif()
  if(NOT TARGET PkgConfig::${sketchlab_prefix})
    set(sketchlab_NOT_FOUND_MESSAGE "Sketchlab needs ${sketchlab_module}, which pkg-config cannot find")
    set(sketchlab_FOUND FALSE)
    return()
  endif()
endforeach()

include(${CMAKE_CURRENT_LIST_DIR}/sketchlab-targets.cmake)
set_property(TARGET sketchlab::settings APPEND
  PROPERTY INTERFACE_INCLUDE_DIRECTORIES ${ARMADILLO_INCLUDE_DIRS})
set_property(TARGET sketchlab::settings APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${ARMADILLO_LIBRARIES})
