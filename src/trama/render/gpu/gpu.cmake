# Adds the Vulkan renderer to trama_render, with its kernels compiled into it.

find_path(TRAMA_VULKAN_HEADERS vulkan/vulkan_core.h)
find_program(TRAMA_GLSLC glslc)
set(is_possible OFF)
if(TRAMA_VULKAN_HEADERS AND TRAMA_GLSLC AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(is_possible ON)
endif()
set(TRAMA_GPU AUTO CACHE STRING "Build the Vulkan renderer: ON, OFF, or AUTO where it can be built")
if(TRAMA_GPU AND NOT TRAMA_GPU STREQUAL AUTO AND NOT is_possible)
  message(FATAL_ERROR "TRAMA_GPU needs a 64-bit system with libvulkan-dev and glslc.")
endif()

file(GLOB_RECURSE gpu_sources ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
if(NOT TRAMA_GPU OR NOT is_possible)
  message(STATUS "trama: building without the GPU renderer")
  set_source_files_properties(${gpu_sources} PROPERTIES HEADER_FILE_ONLY ON)
  return()
endif()
set_property(GLOBAL PROPERTY TRAMA_HAS_GPU ON)

set(shaders ${PROJECT_SOURCE_DIR}/shaders)
set(spirv ${CMAKE_CURRENT_BINARY_DIR}/spirv)
file(MAKE_DIRECTORY ${spirv})

# Compiles shaders/vulkan/KERNEL.comp into the numbers of spirv/NAME.inc.
function(trama_kernel name kernel)
  add_custom_command(OUTPUT ${spirv}/${name}.inc
    COMMAND ${TRAMA_GLSLC} -Werror -mfmt=num -I ${shaders} ${ARGN} -MD -MF ${spirv}/${name}.d
      ${shaders}/vulkan/${kernel}.comp -o ${spirv}/${name}.inc
    DEPENDS ${shaders}/vulkan/${kernel}.comp DEPFILE ${spirv}/${name}.d VERBATIM)
  set_property(SOURCE gpu/device/spirv.cpp APPEND PROPERTY OBJECT_DEPENDS ${spirv}/${name}.inc)
endfunction()

file(GLOB kernels CONFIGURE_DEPENDS ${shaders}/vulkan/*.comp)
foreach(source ${kernels})
  cmake_path(GET source STEM kernel)
  trama_kernel(${kernel} ${kernel} --target-env=vulkan1.1)
endforeach()
foreach(kernel trace light)
  trama_kernel(${kernel}_query ${kernel} --target-env=vulkan1.2 -DRAY_QUERY)
endforeach()

set_source_files_properties(no_gpus.cpp PROPERTIES COMPILE_DEFINITIONS TRAMA_GPU=1)
target_include_directories(trama_render SYSTEM PRIVATE ${TRAMA_VULKAN_HEADERS})
