# cmake -S . -B build -DSKETCHLAB_SOURCE=path/to/sketchlab && cmake --build build
cmake_minimum_required(VERSION 3.25)
project(own_method LANGUAGES CXX)

set(SKETCHLAB_SOURCE ${CMAKE_CURRENT_SOURCE_DIR}/../../.. CACHE PATH "A checkout of Sketchlab")
if(NOT TARGET sketchlab::experiments)
  add_subdirectory(${SKETCHLAB_SOURCE} sketchlab EXCLUDE_FROM_ALL)
endif()

add_executable(own_method main.cpp)
target_link_libraries(own_method PRIVATE sketchlab::experiments)
