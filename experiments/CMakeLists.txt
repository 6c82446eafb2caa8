sketchlab_library(sketchlab_experiments ^benchmarks/ ^cli/main.cpp ^cli/block_pool.cpp)
target_link_libraries(sketchlab_experiments
  PUBLIC sketchlab_generators
  PRIVATE sketchlab_build_stamp Boost::program_options nlohmann_json::nlohmann_json
    PkgConfig::NLOPT PkgConfig::YAML benchmark::benchmark)
add_library(sketchlab::experiments ALIAS sketchlab_experiments)

# Two savings of build time. The small tasks use the same templates, so they share a unit; and no
# loop over trials or entries runs in the commands, the config, the search or the workers'
# protocol.
get_target_property(small_tasks sketchlab_experiments SOURCES)
list(FILTER small_tasks INCLUDE REGEX "^tasks/.*/")
list(FILTER small_tasks EXCLUDE REGEX "^tasks/low_rank/")
set_source_files_properties(${small_tasks} PROPERTIES UNITY_GROUP in_small_tasks)
foreach(folder cli config external search)
  set_source_files_properties(
    ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/sketchlab_experiments.dir/Unity/unity_in_${folder}_cxx.cxx
    PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endforeach()

# A sanitizer must see each block freed.
add_library(sketchlab_block_pool INTERFACE)
if(NOT SKETCHLAB_SANITIZE)
  target_sources(sketchlab_block_pool INTERFACE cli/block_pool.cpp)
  target_link_options(sketchlab_block_pool INTERFACE LINKER:--wrap=posix_memalign,--wrap=free)
endif()

add_executable(sketchlab cli/main.cpp)
target_link_libraries(sketchlab PRIVATE sketchlab_experiments sketchlab_block_pool)

if(SKETCHLAB_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
