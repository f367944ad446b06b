# Compiler settings that every target shares.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers
  -fno-math-errno -fno-semantic-interposition)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  # It blames every look-up that returns a reference and takes its key as a temporary.
  add_compile_options(-Wno-dangling-reference)
endif()
# A forgotten case of an enum must never build: see core/exhaustive.h.
add_compile_options(-Werror=switch -Werror=return-type)
if(TRAMA_WERROR)
  add_compile_options(-Werror)
endif()
if(TRAMA_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=undefined
    -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
add_link_options(-Wl,--as-needed)

# With paths relative to the checkout, clones share one cache.
find_program(TRAMA_CCACHE ccache)
if(TRAMA_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # ccache stores what was built with a precompiled header only with this sloppiness. Its depend
  # mode spares it a run of the preprocessor. compile_time.cmake writes the external checksums.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
    CCACHE_DEPEND=1 CCACHE_PCH_EXTSUM=1
    CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${TRAMA_CCACHE})
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold TRAMA_HAS_MOLD)
if(TRAMA_HAS_MOLD)
  add_link_options(-fuse-ld=mold)
endif()

find_package(PkgConfig REQUIRED)
