find_package(assimp REQUIRED GLOBAL)
find_package(TinyGLTF REQUIRED GLOBAL)
pkg_check_modules(tomlplusplus REQUIRED IMPORTED_TARGET GLOBAL tomlplusplus)

trama_layer(scene PUBLIC trama::material
  PRIVATE assimp::assimp TinyGLTF::TinyGLTF PkgConfig::tomlplusplus)
