sketchlab_library(sketchlab_benchmark_cases
  product_benchmark.cpp
  qr_benchmark.cpp)
target_link_libraries(sketchlab_benchmark_cases PUBLIC sketchlab_algorithms benchmark::benchmark)

add_executable(kernel_benchmark kernel_benchmark.cpp)
target_link_libraries(kernel_benchmark PRIVATE sketchlab_benchmark_cases)

foreach(timer rsvd_timer pca_timer)
  add_executable(${timer} ${timer}.cpp)
  target_link_libraries(${timer} PRIVATE sketchlab_generators)
  target_precompile_headers(${timer} REUSE_FROM sketchlab_precompiled)
endforeach()
