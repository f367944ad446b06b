# Each NAME.cpp is one program, bench_NAME, which is built only when it is asked for.
get_property(layers GLOBAL PROPERTY TRAMA_LAYERS)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
  target_include_directories(bench_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(bench_${name} PRIVATE ${layers})
endforeach()
