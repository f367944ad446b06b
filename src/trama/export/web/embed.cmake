# Builds the page's sources into the library: its HTML, its shaders with those that it shares with
# the GPU renderer, and its JavaScript and CSS as esbuild bundles them.
find_program(TRAMA_ESBUILD esbuild)
if(NOT TRAMA_ESBUILD)
  message(FATAL_ERROR "trama needs esbuild for its web page. Run scripts/setup to install it.")
endif()
set(root ${PROJECT_SOURCE_DIR})
set(bundles ${CMAKE_CURRENT_BINARY_DIR}/page)

# The shaders' constants become the JavaScript module "shader-layout".
set(layouts ${root}/shaders/layout.glsl ${root}/shaders/measured/layout.glsl
  ${root}/web/shaders/layout.glsl)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${layouts})
set(module "")
foreach(layout ${layouts})
  file(READ ${layout} text)
  string(REGEX REPLACE "\nconst (int|float) " "\nexport const " text "${text}")
  string(APPEND module "${text}")
endforeach()
file(CONFIGURE OUTPUT ${bundles}/layout.js CONTENT "${module}" @ONLY)

# Debian 12 has esbuild 0.17, so no newer flag may be used. The style sheet keeps its syntax, which
# esbuild would otherwise shorten to forms that older browsers lack.
file(GLOB scripts CONFIGURE_DEPENDS ${root}/web/*.js ${root}/web/decode/*.js)
add_custom_command(OUTPUT ${bundles}/page.js ${bundles}/page.css VERBATIM
  COMMAND ${TRAMA_ESBUILD} ${root}/web/main.js --bundle --minify --format=esm --target=es2021
    --alias:shader-layout=${bundles}/layout.js --log-level=warning --outfile=${bundles}/page.js
  COMMAND ${TRAMA_ESBUILD} ${root}/web/page.css --minify-whitespace --log-level=warning
    --outfile=${bundles}/page.css
  DEPENDS ${scripts} ${bundles}/layout.js ${root}/web/page.css
  COMMENT "Bundling the web page's JavaScript")

file(GLOB page_files CONFIGURE_DEPENDS ${root}/web/page.html ${root}/web/shaders/*
  ${root}/shaders/*.glsl ${root}/shaders/texture/*.glsl
  ${root}/shaders/measured/*.glsl ${root}/shaders/measured/lobes/*.glsl)
set(names page.js page.css)
foreach(file ${page_files})
  file(RELATIVE_PATH name ${root} ${file})
  list(APPEND names ${name})
endforeach()
list(JOIN names "," names)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/page_sources.inc)
add_custom_command(OUTPUT ${embedded} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DROOT=${root} -DBUILT=${bundles} -DFILES=${names} -DOUTPUT=${embedded}
    -P ${root}/cmake/embed_text.cmake
  DEPENDS ${page_files} ${bundles}/page.js ${bundles}/page.css ${root}/cmake/embed_text.cmake
  COMMENT "Embedding the web page's sources")
target_sources(trama_export PRIVATE ${embedded})
target_link_libraries(trama_export PRIVATE trama::render PkgConfig::zstd)
