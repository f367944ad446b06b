find_package(embree 4 QUIET GLOBAL)
if(NOT embree_FOUND)
  find_package(embree 3 REQUIRED GLOBAL)
endif()

trama_layer(render PUBLIC trama::scene PRIVATE embree)
set_source_files_properties(trace/bvh.cpp trace/binary_bvh.cpp PROPERTIES
  COMPILE_DEFINITIONS TRAMA_EMBREE_VERSION=${embree_VERSION_MAJOR})
include(gpu/gpu.cmake)
