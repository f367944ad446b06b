pkg_check_modules(qhull REQUIRED IMPORTED_TARGET GLOBAL qhull_r)

trama_layer(capture PUBLIC trama::image PRIVATE PkgConfig::qhull)
