# What keeps a cold build short: precompiled headers, and compiling a folder's files together.
# scripts/lint reads each source by itself and without either, so a missing include still shows.

option(TRAMA_UNITY "Compile the files of a folder together, which halves a cold build" ON)

set(TRAMA_COMMON_HEADERS <algorithm> <array> <atomic> <bit> <cmath> <cstring> <functional> <map>
  <memory> <mutex> <numbers> <numeric> <optional> <set> <span> <stdexcept> <string> <variant>
  <vector> <fmt/format.h>)

# trama_precompile(TARGET [headers...]) precompiles the common headers and these for a target.
function(trama_precompile target)
  target_precompile_headers(${target} PRIVATE ${TRAMA_COMMON_HEADERS} ${ARGN})
  # GCC never writes the same precompiled header twice, so its bytes would spoil every cached
  # object. ccache reads this description of it instead.
  file(CONFIGURE OUTPUT CMakeFiles/${target}.dir/cmake_pch.hxx.gch.sum CONTENT
    "${TRAMA_COMMON_HEADERS} ${ARGN} ${fmt_VERSION} ${nlohmann_json_VERSION} ${GTest_VERSION}")
endfunction()

# trama_unity(TARGET) replaces a target's sources by files that include up to ten of one folder, so
# that the standard templates which they share are compiled once. Names in the anonymous namespaces
# of a folder must therefore differ. Left alone are SIMD kernels, which include themselves, and
# files with compiler settings of their own. Call it after those have been set.
#
# CMake's own UNITY_BUILD includes absolute paths, with which clones could not share ccache's work.
function(trama_unity target)
  if(NOT TRAMA_UNITY)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  set(units "")
  foreach(source ${sources})
    file(STRINGS ${source} is_special REGEX "foreach_target.h|^#define |^using namespace ")
    foreach(property COMPILE_OPTIONS COMPILE_DEFINITIONS OBJECT_DEPENDS HEADER_FILE_ONLY)
      get_source_file_property(value ${source} ${property})
      if(value)
        set(is_special ON)
      endif()
    endforeach()
    if(is_special)
      continue()
    endif()
    cmake_path(GET source PARENT_PATH folder)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(REPLACE "/" "_" folder ${folder})
    list(LENGTH files_in_${folder} count)
    list(APPEND files_in_${folder} ${source})
    math(EXPR part "${count} / 10")
    set(unit ${folder}_${part})
    list(APPEND units ${unit})
    file(RELATIVE_PATH path ${PROJECT_BINARY_DIR}/unity ${source})
    string(APPEND text_of_${unit} "#include \"${path}\"\n")
    set_source_files_properties(${source} PROPERTIES HEADER_FILE_ONLY ON)
  endforeach()
  list(REMOVE_DUPLICATES units)
  foreach(unit ${units})
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/unity/${unit}.cpp CONTENT "${text_of_${unit}}")
    target_sources(${target} PRIVATE ${PROJECT_BINARY_DIR}/unity/${unit}.cpp)
  endforeach()
endfunction()
