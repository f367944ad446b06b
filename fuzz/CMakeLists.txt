# One program for each target of targets.h. scripts/fuzz builds, seeds and runs them.

# The parsers are the same for every instruction set, so only AVX2 (or NEON) and single lanes are
# built: instrumented kernels take most of the build's time.
foreach(property COMPILE_DEFINITIONS INTERFACE_COMPILE_DEFINITIONS)
  get_target_property(definitions trama_core ${property})
  string(REPLACE "HWY_SSSE3|" "HWY_SSSE3|HWY_SSE4|HWY_AVX3|" definitions "${definitions}")
  set_target_properties(trama_core PROPERTIES ${property} "${definitions}")
endforeach()

function(trama_fuzzer name layer)
  add_executable(fuzz_${name} main.cpp ${name}.cpp)
  target_compile_definitions(fuzz_${name} PRIVATE TRAMA_FUZZ_TARGET=${name})
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(fuzz_${name} PRIVATE trama::${layer})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endfunction()

trama_fuzzer(containers capture)
trama_fuzzer(lists capture)
trama_fuzzer(images image)
trama_fuzzer(materials material)

# Of the scene layer, only the parser is built.
trama_fuzzer(scenes material)
set(scene ${PROJECT_SOURCE_DIR}/src/trama/scene)
file(GLOB parser CONFIGURE_DEPENDS ${scene}/file/*.cpp)
target_sources(fuzz_scenes PRIVATE ${parser} ${scene}/scene_file.cpp ${scene}/description.cpp
  ${scene}/look_faults.cpp ${scene}/suggestion.cpp)
target_link_libraries(fuzz_scenes PRIVATE PkgConfig::tomlplusplus)
