# Builds the page's sources, and the shaders that it shares with the GPU renderer, into the library.
set(root ${PROJECT_SOURCE_DIR})
file(GLOB page_files CONFIGURE_DEPENDS RELATIVE ${root}
  ${root}/web/page.* ${root}/web/*.js ${root}/web/decode/*.js ${root}/web/shaders/*
  ${root}/shaders/*.glsl ${root}/shaders/texture/*.glsl
  ${root}/shaders/measured/*.glsl ${root}/shaders/measured/lobes/*.glsl)
list(JOIN page_files "," page_list)
list(TRANSFORM page_files PREPEND ${root}/)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/page_sources.inc)
add_custom_command(OUTPUT ${embedded} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DROOT=${root} -DFILES=${page_list} -DOUTPUT=${embedded}
    -P ${root}/cmake/embed_text.cmake
  DEPENDS ${page_files} ${root}/cmake/embed_text.cmake
  COMMENT "Embedding the web page's sources")
target_sources(trama_export PRIVATE ${embedded})
set_source_files_properties(web/sources.cpp PROPERTIES
  INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(trama_export PRIVATE trama::render PkgConfig::zstd)
