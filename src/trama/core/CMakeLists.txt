find_package(fmt REQUIRED GLOBAL)
find_package(hwy REQUIRED GLOBAL)
find_package(TBB REQUIRED GLOBAL)
find_package(Imath REQUIRED GLOBAL)
find_path(TRAMA_UTFCPP utf8cpp/utf8.h REQUIRED)

trama_layer(core PUBLIC fmt::fmt hwy::hwy PRIVATE TBB::tbb Imath::Imath ${CMAKE_DL_LIBS})
target_include_directories(trama_core SYSTEM PRIVATE ${TRAMA_UTFCPP})

# Kernels are built for SSE4, AVX2, AVX-512 or NEON, and for single lanes. The other targets add
# build time and no speed, or have vectors of no fixed size, which cannot be members of a struct.
set(disabled "HWY_SSSE3|(HWY_AVX3-1)|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128")
include(CheckCXXSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES hwy::hwy)
check_cxx_symbol_exists(HWY_SSE2 hwy/targets.h TRAMA_HWY_HAS_SSE2)
if(TRAMA_HWY_HAS_SSE2)
  # Every x86-64 has SSE2, so Highway would take it in place of single lanes.
  string(APPEND disabled "|HWY_SSE2")
endif()
target_compile_definitions(trama_core PUBLIC "HWY_DISABLED_TARGETS=(${disabled})"
  HWY_BROKEN_EMU128=1)
