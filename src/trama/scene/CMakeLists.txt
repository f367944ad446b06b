# Assimp's CMake package also links Draco, whose own copy of tinygltf would take the place of ours.
find_library(TRAMA_ASSIMP assimp REQUIRED)
find_package(TinyGLTF REQUIRED GLOBAL)
find_package(meshoptimizer REQUIRED GLOBAL)
pkg_check_modules(tomlplusplus REQUIRED IMPORTED_TARGET GLOBAL tomlplusplus)

trama_layer(scene PUBLIC trama::material
  PRIVATE ${TRAMA_ASSIMP} TinyGLTF::TinyGLTF meshoptimizer::meshoptimizer PkgConfig::tomlplusplus)
