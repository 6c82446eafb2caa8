sketchlab_library(sketchlab_generators
  declaration/arguments.cpp
  declaration/declaration.cpp
  files/file_io.cpp
  files/matrix_file.cpp
  files/matrix_market_header.cpp
  files/matrix_market_reader.cpp
  files/matrix_market_writer.cpp
  files/npy.cpp
  files/npy_header.cpp
  files/pgm.cpp
  files/plink_writer.cpp
  files/png.cpp
  files/text.cpp
  generator.cpp
  memory.cpp
  packed_genotypes.cpp
  synthetic/decay.cpp
  synthetic/fast_unitary.cpp
  synthetic/genotype.cpp
  synthetic/hadamard_hostile.cpp
  synthetic/kernel.cpp
  synthetic/points.cpp
  synthetic/spectrum.cpp)
target_link_libraries(sketchlab_generators
  PUBLIC sketchlab_algorithms
  PRIVATE Boost::headers PkgConfig::XXHASH PNG::PNG)
