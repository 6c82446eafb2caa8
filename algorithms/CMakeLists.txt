# Highway compiles each kernel file once for every instruction set, so the kernels stay apart from
# the precompiled header. Scalable vectors are off: they cannot be held in arrays.
add_library(sketchlab_vector_code INTERFACE)
target_compile_definitions(sketchlab_vector_code INTERFACE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
target_link_libraries(sketchlab_vector_code INTERFACE sketchlab_settings PkgConfig::HWY)

add_library(sketchlab_kernels OBJECT
  core/parallel.cpp
  core/random_stream.cpp
  kernels/fourier_transform.cpp
  kernels/philox.cpp
  kernels/scatter_signs.cpp
  kernels/sparse_product.cpp
  kernels/targets.cpp
  kernels/thin_product.cpp
  kernels/transpose.cpp
  kernels/transposed_product.cpp
  kernels/walsh_hadamard.cpp)
target_include_directories(sketchlab_kernels SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(sketchlab_kernels PRIVATE sketchlab_vector_code PkgConfig::FFTW TBB::tbb)
set_target_properties(sketchlab_kernels PROPERTIES UNITY_BUILD OFF)

sketchlab_library(sketchlab_algorithms
  core/blocks.cpp
  core/complex_svd.cpp
  core/gram.cpp
  core/lanczos_norm.cpp
  core/lapack.cpp
  core/operator.cpp
  core/orthogonalize.cpp
  core/pivoting.cpp
  core/product.cpp
  core/random_draws.cpp
  eigen/oja.cpp
  eigen/top_eigenvector.cpp
  frequency/count_sketch.cpp
  kernel_sum/fast_sum.cpp
  kernel_sum/quadtree.cpp
  kernel_sum/recursive_skeleton.cpp
  kernel_sum/svd_fmm.cpp
  least_squares/direct_solve.cpp
  least_squares/lsqr.cpp
  least_squares/sketch_precondition.cpp
  least_squares/sketch_solve.cpp
  low_rank/adaptive_qb.cpp
  low_rank/adaptive_range_finder.cpp
  low_rank/block_krylov.cpp
  low_rank/column_span.cpp
  low_rank/complete.cpp
  low_rank/cur.cpp
  low_rank/cx.cpp
  low_rank/factored_svd.cpp
  low_rank/id_svd.cpp
  low_rank/interpolative.cpp
  low_rank/linear_time_svd.cpp
  low_rank/nystrom.cpp
  low_rank/partial_svd.cpp
  low_rank/pivoted_qr.cpp
  low_rank/range_finder.cpp
  low_rank/rp_cholesky.cpp
  low_rank/rsvd.cpp
  low_rank/single_pass_svd.cpp
  low_rank/truncated_svd.cpp
  operators/centered.cpp
  operators/dense_operator.cpp
  operators/entry_operator.cpp
  operators/sparse_operator.cpp
  operators/transposed.cpp
  operators/without_column.cpp
  product/approximate_product.cpp
  sampling/distribution.cpp
  sampling/draw_sample.cpp
  sampling/dual_set.cpp
  sampling/entry_sampling.cpp
  sampling/leverage.cpp
  sampling/residual_lengths.cpp
  sampling/row_leverage.cpp
  sampling/symmetric_polynomials.cpp
  sampling/volume_sampling.cpp
  sketching/draw_sketch.cpp
  sketching/fourier_sketch.cpp
  sketching/hadamard_sketch.cpp
  sketching/sign_sketch.cpp
  sketching/sparse_sketch.cpp
  sketching/structured_sketch.cpp
  trace/trace_estimators.cpp)
target_sources(sketchlab_algorithms PRIVATE $<TARGET_OBJECTS:sketchlab_kernels>)
target_link_libraries(sketchlab_algorithms PRIVATE
  PkgConfig::FFTW PkgConfig::HWY PkgConfig::OPENBLAS TBB::tbb)
add_library(sketchlab::algorithms ALIAS sketchlab_algorithms)
