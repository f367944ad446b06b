# trama_layer(NAME [PUBLIC libraries...] [PRIVATE libraries...])
# Makes the library trama::NAME from every source file below the current folder.
function(trama_layer name)
  cmake_parse_arguments(LINK "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(trama_${name} STATIC ${sources})
  add_library(trama::${name} ALIAS trama_${name})
  target_include_directories(trama_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
  # For shaders/*/layout.glsl, and for what the build generates.
  target_include_directories(trama_${name} PRIVATE ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(trama_${name} PUBLIC ${LINK_PUBLIC} PRIVATE ${LINK_PRIVATE})
  if(name STREQUAL core)
    trama_precompile(trama_core)
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
      target_precompile_headers(trama_core PRIVATE <immintrin.h>)  # a second for each SIMD file
    endif()
  else()
    target_precompile_headers(trama_${name} REUSE_FROM trama_core)
  endif()
  # Once the layer's CMakeLists.txt has given single files their settings.
  cmake_language(EVAL CODE "cmake_language(DEFER CALL trama_unity trama_${name})")
  set_property(GLOBAL APPEND PROPERTY TRAMA_LAYERS trama::${name})
endfunction()
