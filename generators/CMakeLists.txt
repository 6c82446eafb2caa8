# A reader in files/libraries is named after its library, and is built only with that.
set(unbuilt)
set(definitions)
set(libraries)
foreach(library ${SKETCHLAB_OPTIONAL_LIBRARIES})
  if(library IN_LIST found_optional_libraries)
    list(APPEND definitions "#define SKETCHLAB_IF_${library}(reader) reader")
    list(APPEND libraries PkgConfig::${library})
  else()
    string(TOLOWER "^files/libraries/${library}" files)
    list(APPEND unbuilt ${files})
    list(APPEND definitions "#define SKETCHLAB_IF_${library}(reader) nullptr")
  endif()
endforeach()
list(JOIN definitions "\n" definitions)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/include/optional_libraries.h
  CONTENT "#pragma once\n${definitions}\n")

sketchlab_library(sketchlab_generators ${unbuilt})
target_link_libraries(sketchlab_generators
  PUBLIC sketchlab_algorithms sketchlab_support
  PRIVATE Boost::headers PNG::PNG ${libraries})
