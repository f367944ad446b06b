# The public API, as two shared libraries. The first has no Embree, Vulkan or Qt.
add_library(api_material_objects OBJECT material.cpp)
target_link_libraries(api_material_objects PUBLIC trama::material)
add_library(api_objects OBJECT fit.cpp render.cpp)
target_link_libraries(api_objects PUBLIC trama::fit trama::render)

add_library(api_material SHARED $<TARGET_OBJECTS:api_material_objects>)
# The second library finds the lower layers here, so all of them go in.
foreach(layer core image capture texture material)
  target_sources(api_material PRIVATE $<TARGET_OBJECTS:trama_${layer}>)
endforeach()
target_link_libraries(api_material PRIVATE trama::material)
add_library(api SHARED $<TARGET_OBJECTS:api_objects>)
target_link_libraries(api PUBLIC api_material PRIVATE trama::fit trama::render)

set_target_properties(api_material PROPERTIES OUTPUT_NAME trama-material EXPORT_NAME material)
set_target_properties(api PROPERTIES OUTPUT_NAME trama EXPORT_NAME trama INSTALL_RPATH $ORIGIN)
set_target_properties(api_material api PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_compile_features(api_material INTERFACE cxx_std_20)
