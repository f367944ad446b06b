find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)
get_property(layers GLOBAL PROPERTY TRAMA_LAYERS)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC ${layers} GTest::gtest_main rapidcheck
  nlohmann_json::nlohmann_json)
# Tests spend their time in the library. Their own code builds three times faster unoptimised.
target_compile_options(test_support PUBLIC -O0)
# As a library's, the tests' code is position-independent, so that all share one precompiled header.
target_compile_options(test_support PUBLIC -fPIC)
trama_precompile(test_support <filesystem> <fstream> <gtest/gtest.h> <nlohmann/json.hpp>)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "TRAMA_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";TRAMA_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")

# Each folder of *_test.cpp files is one program, test_FOLDER.
file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM tests REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
get_property(has_gpu GLOBAL PROPERTY TRAMA_HAS_GPU)
if(NOT has_gpu)
  list(REMOVE_ITEM folders gpu)
endif()
list(REMOVE_ITEM folders viewer)
set(known_leaks suppressions=${CMAKE_CURRENT_SOURCE_DIR}/known-leaks.txt)
foreach(folder ${folders})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_support)
  target_precompile_headers(test_${folder} REUSE_FROM test_support)
  set(leaks ${known_leaks})
  if(folder STREQUAL gpu)
    # The software driver leaks, and is unloaded before a suppression could name it. The validation
    # layers still report any Vulkan object that we leave behind.
    set(leaks detect_leaks=0)
  endif()
  gtest_discover_tests(test_${folder} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    TEST_FILTER -InChromium.* PROPERTIES ENVIRONMENT LSAN_OPTIONS=${leaks})
endforeach()
add_dependencies(test_export trama)
add_dependencies(test_web trama)
# These run in one process, so that they share one start of the browser.
add_test(NAME InChromium COMMAND test_web --gtest_filter=InChromium.*)
set_tests_properties(InChromium PROPERTIES SKIP_REGULAR_EXPRESSION "there is no chromium")
if(TARGET test_cli)
  add_dependencies(test_cli trama)
endif()
if(TARGET test_gpu)
  add_dependencies(test_gpu trama)
  target_sources(test_gpu PRIVATE render/scenes.cpp)
  target_include_directories(test_gpu PRIVATE ${PROJECT_SOURCE_DIR})
  target_include_directories(test_gpu SYSTEM PRIVATE ${TRAMA_VULKAN_HEADERS})
endif()
if(TRAMA_VIEWER)
  add_subdirectory(viewer)
endif()

if(NOT TRAMA_SANITIZE)
  add_test(NAME Package.AnotherProjectBuildsAgainstTheInstalledOne
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/use-installed ${PROJECT_BINARY_DIR})
endif()
# So that the compiler's warnings and the linter see the example too.
add_library(consumer_example OBJECT ../examples/consumer/albedo.cpp ../examples/consumer/swatch.cpp)
target_include_directories(consumer_example PRIVATE ${PROJECT_SOURCE_DIR}/src)

# The interface of release 0.1. The test of the package builds and runs release/cpp.
file(GLOB release_programs CONFIGURE_DEPENDS release/cpp/*.cpp)
add_library(release_programs OBJECT EXCLUDE_FROM_ALL ${release_programs})  # for the linter
target_include_directories(release_programs PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(release_programs PRIVATE GTest::gtest)
target_compile_definitions(release_programs PRIVATE SCENES="")

# A test of the program that is written in Python. The system's Python has NumPy and Pillow.
# Leaks are left to the other tests, since `trama devices` loads the software driver.
function(add_program_test name folder module)
  add_test(NAME ${name} COMMAND /usr/bin/python3 -B -m unittest --verbose ${module}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped="
    ENVIRONMENT "TRAMA_PROGRAM=$<TARGET_FILE:trama>;LSAN_OPTIONS=detect_leaks=0" ${ARGN})
endfunction()
add_program_test(Release.Flags release test_flags)
add_program_test(Release.JsonKeys release test_json)
add_program_test(Release.LightMaps release test_light_maps)
# Fits of the whole wool take too long with sanitizers.
if(NOT TRAMA_SANITIZE)
  add_program_test(Readme.SizesAndPsnrsAreTrue cli test_readme RUN_SERIAL ON)
endif()

# The inputs with which a fuzzer found a fault go through the same code again.
file(GLOB fuzz_targets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/fuzz/*s.cpp)
target_sources(test_fuzz PRIVATE ${fuzz_targets})
add_dependencies(test_fuzz trama)
target_include_directories(test_fuzz PRIVATE ${PROJECT_SOURCE_DIR})
