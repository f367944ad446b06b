// Builds the mipmaps of a relief, and packs them into the words that renderers read. A coarse texel
// turns the spread of the normals that it covers into roughness (Toksvig 2005).

#include "trama/material/relief/relief_tables.h"

#include "trama/core/parallel.h"

namespace trama {
namespace {

/// The next coarser level of a map, from `level`.
Image halve(const Image& map, const Levels& levels, int level) {
  Image coarse(levels.width(level + 1), levels.height(level + 1), map.channels());
  for (int y = 0; y < map.height(); ++y) {
    for (int x = 0; x < map.width(); ++x) {
      const float share = static_cast<float>(levels.coverage(level, x, y)) /
                          levels.coverage(level + 1, x / 2, y / 2);
      for (int c = 0; c < map.channels(); ++c)
        coarse.at(x / 2, y / 2, c) += share * map.at(x, y, c);
    }
  }
  return coarse;
}

/// Calls `visit(index among all levels, value)` for each texel of each level of a map.
template <typename Visit>
void for_each_mean(Image map, const Levels& levels, const Visit& visit) {
  for (int level = 0; level < levels.count(); ++level) {
    if (level > 0) map = halve(map, levels, level - 1);
    std::size_t index = levels.offset(level);
    for (int y = 0; y < map.height(); ++y) {
      for (int x = 0; x < map.width(); ++x) visit(index++, map.rgb(x, y));
    }
  }
}

std::uint32_t field(float share, int bits) {
  return static_cast<std::uint32_t>(std::lrint(saturate(share) * ((1 << bits) - 1)));
}

/// Returns the peak.
float pack_colors(const Image& map, int bits, std::uint32_t PackedTexel::* word,
                  ReliefTables& tables) {
  const float peak = std::max(std::ranges::max(map.values()), 1e-12F);
  for_each_mean(map, tables.heights.levels, [&](std::size_t i, Rgb color) {
    tables.texels[i].*word |= pack_color(color, peak, bits);
  });
  return peak;
}

void pack_normals_and_gloss(const ReliefData& data, ReliefTables& tables) {
  tables.specular_peak = pack_colors(data.reflectance.specular, 8, &PackedTexel::specular, tables);
  std::vector<float> spread(tables.texels.size());
  for_each_mean(data.geometry.normals, tables.heights.levels, [&](std::size_t i, Vec3 mean) {
    // The more the normals differ, the shorter their mean is. That gives the variance of their
    // slopes, which adds to Ward's alpha^2, itself a mean squared slope.
    spread[i] = 2 * std::max(1 - length(mean), 0.0F) / std::max(length(mean), 0.1F);
    const Vec3 normal = normalize(mean);
    const auto code = [](float x) {
      return static_cast<std::uint32_t>(std::lrint((x + 1) * 32767));
    };
    tables.texels[i].normal = code(normal.x) | code(normal.y) << 16;
  });
  Image squares = data.reflectance.roughness;
  for (float& value : squares.values())
    value = square(std::max(value, ReliefReflectance::min_roughness));
  for_each_mean(std::move(squares), tables.heights.levels, [&](std::size_t i, Vec3 mean) {
    const float roughness =
        std::min(std::sqrt(mean.x + spread[i]), ReliefReflectance::max_roughness);
    tables.texels[i].specular |= field(std::sqrt(roughness), 8) << 24;
  });
}

}  // namespace

std::uint32_t pack_color(Rgb color, float peak, int bits) {
  const auto code = [&](float value) {
    return field(std::sqrt(std::max(value, 0.0F) / peak), bits);
  };
  return code(color.x) | code(color.y) << bits | code(color.z) << (2 * bits);
}

HeightTable make_height_table(const ReliefGeometry& geometry) {
  Image map = geometry.heights;
  HeightTable table{Levels(map.width(), map.height()), geometry.periodic};
  for (float& height : map.values()) height *= table.levels.width();
  for (int level = 0; level < table.levels.count(); ++level) {
    if (level > 0) map = halve(map, table.levels, level - 1);
    const auto [lowest, highest] = std::ranges::minmax(map.values());
    table.lowest[level] = lowest;
    table.range[level] = std::max(highest - lowest, 1e-4F);
    Bytes bytes;
    for (const float height : map.values())
      bytes.push_back(field((height - table.lowest[level]) / table.range[level], 8));
    for (int y = 0; y < map.height(); ++y) {
      const std::uint8_t* upper = &bytes[static_cast<std::size_t>(y) * map.width()];
      const std::uint8_t* lower = y + 1 < map.height() ? upper + map.width() : bytes.data();
      for (int x = 0; x < map.width(); ++x) {
        const int next = x + 1 < map.width() ? x + 1 : 0;
        table.quads.push_back(upper[x] | upper[next] << 8 | lower[x] << 16 |
                              std::uint32_t{lower[next]} << 24);
      }
    }
  }
  return table;
}

ReliefTables make_relief_tables(const ReliefData& data) {
  ReliefTables tables{make_height_table(data.geometry)};
  tables.texels.resize(tables.heights.quads.size());
  tables.penumbra = data.reflectance.penumbra;
  const ReliefReflectance& maps = data.reflectance;
  parallel_for(2, [&](std::size_t job) {
    if (job == 0) {
      pack_normals_and_gloss(data, tables);
    } else {
      tables.diffuse_peak = pack_colors(maps.diffuse, 10, &PackedTexel::diffuse, tables);
      tables.ambient_peak = pack_colors(maps.ambient, 10, &PackedTexel::ambient, tables);
    }
  });
  return tables;
}

}  // namespace trama
