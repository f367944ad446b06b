find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED GLOBAL)

# commands/NAME.cpp defines `void define_NAME(Command&)`, and is thereby `trama NAME`.
file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
set(command_list "")
foreach(source ${commands})
  cmake_path(GET source STEM name)
  string(APPEND command_list "TRAMA_COMMAND(${name})\n")
endforeach()
file(CONFIGURE OUTPUT command_list.inc CONTENT "${command_list}")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(trama ${sources} ${commands})
get_property(layers GLOBAL PROPERTY TRAMA_LAYERS)
target_link_libraries(trama PRIVATE ${layers} CLI11::CLI11 nlohmann_json::nlohmann_json)
target_include_directories(trama PRIVATE ${PROJECT_SOURCE_DIR}/apps ${CMAKE_CURRENT_BINARY_DIR})
set_source_files_properties(main.cpp PROPERTIES
  COMPILE_DEFINITIONS TRAMA_VERSION="${PROJECT_VERSION}")
# The commands only parse, call the library and print.
target_compile_options(trama PRIVATE -O0)
trama_precompile(trama <filesystem> <nlohmann/json.hpp>)
trama_unity(trama)
