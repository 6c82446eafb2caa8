# Looks for every library before giving up, so that one message names all that are missing.
set(missing_libraries)
set(missing_packages)

macro(sketchlab_require found description debian)
  if(NOT ${found})
    list(APPEND missing_libraries "${description}")
    list(APPEND missing_packages "${debian}")
  endif()
endmacro()

macro(sketchlab_require_package description debian package)
  find_package(${package} ${ARGN} QUIET)
  sketchlab_require(${package}_FOUND "${description}" "${debian}")
endmacro()

macro(sketchlab_require_module description debian prefix module)
  if(PkgConfig_FOUND)
    pkg_check_modules(${prefix} QUIET IMPORTED_TARGET ${module})
  endif()
  sketchlab_require(${prefix}_FOUND "${description}" "${debian}")
endmacro()

sketchlab_require_package("pkg-config" pkgconf PkgConfig)
sketchlab_require_package("Armadillo 11" libarmadillo-dev Armadillo 11)
sketchlab_require_package("Boost 1.74 (Math and Program_options)"
  "libboost-dev libboost-program-options-dev" Boost 1.74 COMPONENTS program_options)
sketchlab_require_package("fmt 9" libfmt-dev fmt 9)
sketchlab_require_package("Google Benchmark" libbenchmark-dev benchmark)
sketchlab_require_package("libpng" libpng-dev PNG)
sketchlab_require_package("nlohmann-json" nlohmann-json3-dev nlohmann_json)
sketchlab_require_package("oneTBB" libtbb-dev TBB)
sketchlab_require_package("zlib" zlib1g-dev ZLIB)
sketchlab_require_module("FFTW 3" libfftw3-dev FFTW fftw3)
sketchlab_require_module("Highway 1.0" libhwy-dev HWY libhwy>=1.0)
sketchlab_require_module("muparser 2.3.3" libmuparser-dev MUPARSER muparser)
sketchlab_require_module("OpenBLAS, with LAPACK and threads" libopenblas-pthread-dev
  OPENBLAS openblas)
sketchlab_require_module("xxHash 0.8" libxxhash-dev XXHASH libxxhash>=0.8)
sketchlab_require_module("yaml-cpp 0.7" libyaml-cpp-dev YAML yaml-cpp>=0.7)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h)
sketchlab_require(RANDOM123_INCLUDE_DIR "Random123" librandom123-dev)

if(SKETCHLAB_BUILD_TESTS)
  sketchlab_require_package("GoogleTest and GoogleMock" "libgtest-dev libgmock-dev" GTest CONFIG)
  sketchlab_require_package("RapidCheck" librapidcheck-dev rapidcheck)
endif()

if(missing_libraries)
  list(JOIN missing_libraries "\n  " names)
  list(JOIN missing_packages " " packages)
  message(FATAL_ERROR "Sketchlab needs these libraries, with their headers:\n  ${names}\n"
    "On Debian or Ubuntu:\n  apt-get install ${packages}")
endif()
