# Two programs that use an installed trama.
cmake_minimum_required(VERSION 3.20)
project(trama_consumer CXX)

find_package(trama 0.1 REQUIRED)

add_executable(albedo albedo.cpp)
target_link_libraries(albedo PRIVATE trama::material)

add_executable(swatch swatch.cpp)
target_link_libraries(swatch PRIVATE trama::trama)
