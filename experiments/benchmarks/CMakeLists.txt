sketchlab_library(sketchlab_benchmark_cases
  product_benchmark.cpp
  qr_benchmark.cpp)
target_link_libraries(sketchlab_benchmark_cases PUBLIC sketchlab_algorithms benchmark::benchmark)

add_executable(kernel_benchmark kernel_benchmark.cpp)
target_link_libraries(kernel_benchmark PRIVATE sketchlab_benchmark_cases)

add_library(sketchlab_flop_peak OBJECT flop_peak.cpp)
target_link_libraries(sketchlab_flop_peak PRIVATE sketchlab_vector_code)

foreach(timer peer_timer pca_timer)
  add_executable(${timer} ${timer}.cpp)
  target_link_libraries(${timer} PRIVATE sketchlab_generators)
  target_precompile_headers(${timer} REUSE_FROM sketchlab_precompiled)
endforeach()
target_link_libraries(peer_timer PRIVATE sketchlab_flop_peak PkgConfig::HWY nlohmann_json::nlohmann_json)
