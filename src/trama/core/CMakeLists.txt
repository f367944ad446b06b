find_package(fmt REQUIRED GLOBAL)
find_package(hwy REQUIRED GLOBAL)
find_package(TBB REQUIRED GLOBAL)

trama_layer(core PUBLIC fmt::fmt hwy::hwy PRIVATE TBB::tbb)

# Kernels are built for SSE4, AVX2, AVX-512 or NEON, and for single lanes. The other targets add
# build time and no speed, or have vectors of no fixed size, which cannot be members of a struct.
target_compile_definitions(trama_core PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|(HWY_AVX3-1)|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)"
  HWY_BROKEN_EMU128=1)
