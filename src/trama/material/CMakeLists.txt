pkg_check_modules(zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET GLOBAL libxxhash)

trama_layer(material PUBLIC trama::capture trama::texture
  PRIVATE PkgConfig::zstd PkgConfig::xxhash)
