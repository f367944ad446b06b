find_package(Qt6 REQUIRED COMPONENTS Test)
find_program(TRAMA_XVFB_RUN xvfb-run)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(test_viewer ${sources})
target_link_libraries(test_viewer PRIVATE viewer test_support Qt6::Test)
add_dependencies(test_viewer trama trama-viewer)

gtest_discover_tests(test_viewer TEST_FILTER -Window.* DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
# The tests of the real window share one X server, and their materials.
if(TRAMA_XVFB_RUN)
  set(screen QT_QPA_PLATFORM=xcb ${TRAMA_XVFB_RUN} -a -s "-screen 0 1600x1000x24")
else()
  set(screen QT_QPA_PLATFORM=offscreen)
endif()
add_test(NAME Window COMMAND env ${screen} $<TARGET_FILE:test_viewer> --gtest_filter=Window.*)
set_tests_properties(Window PROPERTIES TIMEOUT 600)
