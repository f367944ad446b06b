#pragma once

#include <cstdint>

/// Bounds on what files may claim. Readers check them before they allocate.
namespace trama::limits {

inline constexpr std::int64_t image_side = 32'768;
inline constexpr std::int64_t image_pixels = 16'384LL * 8'192;
/// Texels of a capture or a measured material.
inline constexpr std::int64_t texels = 8'192LL * 8'192;
/// Distinct lights, and distinct views.
inline constexpr std::int64_t directions = 65'535;
/// Images of a capture, and light and view pairs of a material.
inline constexpr std::int64_t direction_pairs = 1'000'000;
/// One archive member or one chunk, after decompression.
inline constexpr std::int64_t decompressed_bytes = 2'000'000'000;
/// Scene, `.lp` and CSV files.
inline constexpr std::int64_t text_bytes = 64'000'000;
inline constexpr std::int64_t triangles = 50'000'000;
/// Folders within folders, nodes within nodes, textures within textures.
inline constexpr int nesting = 64;

}  // namespace trama::limits
