# The extension module, with all of trama linked in. python/ in the build folder can be imported.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)  # the one that has the system's NumPy
endif()
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED)

Python_add_library(python_module MODULE WITH_SOABI module.cpp $<TARGET_OBJECTS:api_material_objects>
  $<TARGET_OBJECTS:api_objects>)
target_link_libraries(python_module PRIVATE pybind11::headers trama::fit trama::render)
target_compile_options(python_module PRIVATE -O1)
target_link_options(python_module PRIVATE -Wl,--exclude-libs,ALL)
target_compile_definitions(python_module PRIVATE TRAMA_VERSION="${PROJECT_VERSION}")
set_target_properties(python_module PROPERTIES OUTPUT_NAME _trama CXX_VISIBILITY_PRESET hidden
  LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/trama)
foreach(file __init__.py _trama.pyi py.typed)
  configure_file(trama/${file} trama/${file} COPYONLY)
endforeach()

if(TRAMA_TESTS)
  add_test(NAME Python COMMAND Python::Interpreter -B -m unittest discover -s ${PROJECT_SOURCE_DIR}/tests/python)
  add_test(NAME Release.Python COMMAND Python::Interpreter -B -m unittest test_module
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests/release)
  set_tests_properties(Python Release.Python PROPERTIES ENVIRONMENT PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR})
endif()
