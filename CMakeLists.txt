cmake_minimum_required(VERSION 3.25)
project(trama VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Fits, edits and ray-traces measured materials")

option(TRAMA_TESTS "Build the tests and benchmarks" ON)
option(TRAMA_WERROR "Treat warnings as errors" OFF)
option(TRAMA_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(TRAMA_FUZZ "Build the libFuzzer programs instead of the applications (needs clang)" OFF)

include(CMakeDependentOption)
include(cmake/toolchain.cmake)
include(cmake/compile_time.cmake)
include(cmake/layer.cmake)

# In order: a layer may use only those before it.
foreach(layer core image capture texture material fit scene render synth export api)
  add_subdirectory(src/trama/${layer})
endforeach()
if(TRAMA_FUZZ)
  add_subdirectory(fuzz)
  return()
endif()
add_subdirectory(apps/cli)

find_package(Qt6 6.4 QUIET COMPONENTS Widgets)
option(TRAMA_VIEWER "Build the viewer, which needs Qt 6" ${Qt6_FOUND})
if(TRAMA_VIEWER)
  find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets)
  add_subdirectory(apps/viewer)
endif()
add_custom_target(programs DEPENDS trama $<TARGET_NAME_IF_EXISTS:trama-viewer>)

if(TRAMA_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()

find_path(TRAMA_PYBIND11 pybind11/pybind11.h)
cmake_dependent_option(TRAMA_PYTHON "Build the Python module" ON
  "TRAMA_PYBIND11;NOT TRAMA_SANITIZE" OFF)
if(TRAMA_PYTHON)
  add_subdirectory(python)
endif()

include(cmake/package.cmake)
