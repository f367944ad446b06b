find_package(JPEG REQUIRED GLOBAL)
find_package(PNG REQUIRED GLOBAL)
find_package(TIFF 4.5 REQUIRED GLOBAL)
find_package(OpenEXR REQUIRED GLOBAL)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET GLOBAL libdeflate)
pkg_check_modules(metadata REQUIRED IMPORTED_TARGET GLOBAL lcms2 libexif)
pkg_check_modules(webp REQUIRED IMPORTED_TARGET GLOBAL libwebp libwebpdemux)
# These two are loaded at run time, so only their headers are needed.
find_path(TRAMA_LIBRAW libraw/libraw.h REQUIRED)
find_path(TRAMA_LIBHEIF libheif/heif.h REQUIRED)

trama_layer(image PUBLIC trama::core
  PRIVATE JPEG::JPEG PNG::PNG TIFF::TIFF OpenEXR::OpenEXR PkgConfig::deflate
  PkgConfig::metadata PkgConfig::webp)
target_include_directories(trama_image SYSTEM PRIVATE ${TRAMA_LIBRAW} ${TRAMA_LIBHEIF})
