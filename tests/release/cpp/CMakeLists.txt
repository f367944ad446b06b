# A user's project, as written for release 0.1. Never edit it to suit a change: only add to it.
cmake_minimum_required(VERSION 3.20)
project(trama_release_0_1 CXX)

find_package(trama 0.1 REQUIRED)
find_package(GTest REQUIRED)
add_compile_definitions(SCENES="${CMAKE_CURRENT_SOURCE_DIR}/../scenes/")

add_executable(with_material material.cpp core.cpp)
target_link_libraries(with_material PRIVATE trama::material GTest::gtest_main)

add_executable(with_trama fit.cpp render.cpp)
target_link_libraries(with_trama PRIVATE trama::trama GTest::gtest_main)
