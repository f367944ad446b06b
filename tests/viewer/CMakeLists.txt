find_package(Qt6 REQUIRED COMPONENTS Test)
find_program(TRAMA_XVFB_RUN xvfb-run)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(test_viewer ${sources})
target_link_libraries(test_viewer PRIVATE viewer test_support Qt6::Test)
trama_precompile(test_viewer <QApplication> <QTest> <gtest/gtest.h>)
add_dependencies(test_viewer trama trama-viewer)

gtest_discover_tests(test_viewer TEST_FILTER -Window.* DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
# The tests of the real window share one X server, and their materials.
if(TRAMA_XVFB_RUN)
  set(screen QT_QPA_PLATFORM=xcb ${TRAMA_XVFB_RUN} -a -s "-screen 0 1600x1000x24")
else()
  set(screen QT_QPA_PLATFORM=offscreen)
endif()
add_test(NAME Window COMMAND env ${screen} $<TARGET_FILE:test_viewer> --gtest_filter=Window.*)
set_tests_properties(Window PROPERTIES TIMEOUT 600 ENVIRONMENT LSAN_OPTIONS=${known_leaks})

# The viewer's own threads under ThreadSanitizer. The library, oneTBB and Embree are not
# instrumented, so run it on one core, where they start no threads: taskset -c 0 test_viewer_threads
if(NOT TRAMA_SANITIZE)
  file(GLOB engine CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/apps/viewer/engine/*.cpp)
  add_executable(test_viewer_threads EXCLUDE_FROM_ALL engine_test.cpp ${engine})
  target_include_directories(test_viewer_threads PRIVATE ${PROJECT_SOURCE_DIR}/apps)
  target_link_libraries(test_viewer_threads PRIVATE test_support)
  target_compile_options(test_viewer_threads PRIVATE -fsanitize=thread -g1)
  target_link_options(test_viewer_threads PRIVATE -fsanitize=thread)
endif()
