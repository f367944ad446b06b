#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "trama/material/levels.h"
#include "trama/material/relief/relief_data.h"

// A relief as renderers read it: every level of detail, packed into 32-bit words whose fields are
// listed from the lowest bit. Lengths are in texels of the finest level.
namespace trama {

struct HeightTable {
  Levels levels;
  bool periodic = true;
  /// For each texel, four bytes: the heights of (x, y), (x + 1, y), (x, y + 1) and (x + 1, y + 1),
  /// so that one read serves a bilinear filter.
  std::vector<std::uint32_t> quads;
  /// For each level, the height of byte 0, and how far byte 255 is above it.
  std::array<float, Levels::max_count> lowest{};
  std::array<float, Levels::max_count> range{};
};

/// R, G and B in fields of `bits` bits. One whose largest value is m stands for
/// `peak * (field / m)^2`.
std::uint32_t pack_color(Rgb color, float peak, int bits);

struct PackedTexel {
  /// x and y, 16 bits each, as `field / 32767 - 1`.
  std::uint32_t normal = 0;
  /// R, G and B, 10 bits each.
  std::uint32_t diffuse = 0;
  std::uint32_t ambient = 0;
  /// R, G, B and the roughness, whose peak is 1, in 8 bits each.
  std::uint32_t specular = 0;
};

struct ReliefTables {
  HeightTable heights;
  std::vector<PackedTexel> texels;
  float diffuse_peak = 0;
  float ambient_peak = 0;
  float specular_peak = 0;
  float penumbra = 0;
};

HeightTable make_height_table(const ReliefGeometry& geometry);
/// A coarse texel holds the means of those that it covers, and is the rougher the more their
/// normals differ.
ReliefTables make_relief_tables(const ReliefData& data);

}  // namespace trama
