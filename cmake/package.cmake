# What `cmake --install` and CPack put on a system.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS trama)
install(TARGETS api_material api EXPORT trama INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES src/trama/api/material.h src/trama/api/fit.h src/trama/api/render.h
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/trama/api)
install(FILES src/trama/core/error.h src/trama/core/progress.h
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/trama/core)
install(EXPORT trama NAMESPACE trama:: FILE trama-config.cmake
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/trama)
write_basic_package_version_file(trama-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/trama-config-version.cmake
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/trama)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# The program writes its own manual page and completions, so they cannot fall behind it.
function(install_reference format file destination)
  add_custom_command(OUTPUT reference.${format} DEPENDS trama VERBATIM
    COMMAND trama reference ${format} -o reference.${format})
  add_custom_target(reference_${format} ALL DEPENDS reference.${format})
  install(FILES ${PROJECT_BINARY_DIR}/reference.${format} DESTINATION ${destination}
    RENAME ${file})
endfunction()
install_reference(man trama.1 ${CMAKE_INSTALL_MANDIR}/man1)
install_reference(bash trama ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install_reference(zsh _trama ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
install_reference(fish trama.fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)

if(TARGET trama-viewer)
  install(TARGETS trama-viewer)
  install(FILES packaging/trama.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES packaging/trama.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
  install(FILES packaging/trama.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS qt6-qpa-plugins)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The trama maintainers")
set(CPACK_PACKAGE_DESCRIPTION "trama fits a bidirectional texture function into a few editable
megabytes, and ray-traces it on a model at interactive rates.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Vulkan, libheif and LibRaw are loaded at run time, where dpkg-shlibdeps cannot see them.
file(STRINGS ${TRAMA_LIBRAW}/libraw/libraw_version.h libraw REGEX "define LIBRAW_SHLIB_CURRENT")
string(REGEX MATCH "[0-9]+" libraw "${libraw}")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libvulkan1, libheif1, libraw${libraw} | libraw${libraw}t64")
include(CPack)
