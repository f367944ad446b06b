# What keeps a cold build short: precompiled headers, and less optimisation where it gains nothing.
# scripts/lint reads the sources without the precompiled headers, so a missing include still shows.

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

# trama_cold_code(patterns...) marks source files that run once and have no long loops.
# They get -O1 rather than -O0, because the linker may give their copy of a template to hot code.
function(trama_cold_code)
  file(GLOB sources ${ARGN})
  set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endfunction()
