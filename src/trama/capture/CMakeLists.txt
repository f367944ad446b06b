pkg_check_modules(qhull REQUIRED IMPORTED_TARGET GLOBAL qhull_r)
find_package(ZLIB REQUIRED GLOBAL)

trama_layer(capture PUBLIC trama::image PRIVATE PkgConfig::qhull PkgConfig::deflate ZLIB::ZLIB)
