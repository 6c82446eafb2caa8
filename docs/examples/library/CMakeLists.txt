cmake_minimum_required(VERSION 3.25)
project(example LANGUAGES CXX)

if(SKETCHLAB_URL)
  include(FetchContent)
  FetchContent_Declare(sketchlab GIT_REPOSITORY ${SKETCHLAB_URL} GIT_TAG main)
  FetchContent_MakeAvailable(sketchlab)
elseif(NOT TARGET sketchlab::algorithms)
  find_package(sketchlab REQUIRED)
endif()

add_executable(example main.cpp)
target_link_libraries(example PRIVATE sketchlab::algorithms)
