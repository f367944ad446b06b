find_package(JPEG REQUIRED GLOBAL)
find_package(PNG REQUIRED GLOBAL)
find_package(TIFF 4.5 REQUIRED GLOBAL)
find_package(OpenEXR REQUIRED GLOBAL)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET GLOBAL libdeflate)

trama_layer(image PUBLIC trama::core
  PRIVATE JPEG::JPEG PNG::PNG TIFF::TIFF OpenEXR::OpenEXR PkgConfig::deflate)
