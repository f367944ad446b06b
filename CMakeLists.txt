cmake_minimum_required(VERSION 3.25)
project(trama VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Fits, edits and ray-traces measured materials")

option(TRAMA_TESTS "Build the tests and benchmarks" ON)
option(TRAMA_WERROR "Treat warnings as errors" OFF)
option(TRAMA_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(cmake/toolchain.cmake)
include(cmake/layer.cmake)

# In order: a layer may use only those before it.
foreach(layer core image capture texture material fit scene render synth export)
  if(EXISTS ${PROJECT_SOURCE_DIR}/src/trama/${layer}/CMakeLists.txt)
    add_subdirectory(src/trama/${layer})
  endif()
endforeach()
add_subdirectory(apps/cli)

if(TRAMA_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
