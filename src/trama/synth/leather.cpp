// Models pebbled leather: the cells of a warped Voronoi pattern (Worley 1996), domed, and crossed
// by finer wrinkles, long creases and pores. The finish is polished on the crowns, and dark and
// dull in the valleys.
//
// The numbers within the formulas are the sample's design: sizes, shades and strengths of noise
// that only set its look.

#include "trama/core/parallel.h"
#include "trama/core/random.h"
#include "trama/synth/micro_surface.h"

namespace trama::synth {
namespace {

struct Cell {
  /// Distances to the nearest seed and, with rounded corners, to the cell's border. In cells.
  float to_seed = 9;
  float to_border = 0;
  /// In [0, 1), the same all over a cell.
  float random = 0;
};

/// Odd rows are offset, as in a honeycomb, so `rows` must be even.
Cell find_cell(Vec2 at, int columns, int rows, std::uint64_t seed) {
  const Vec2 p{at.x * columns, at.y * rows};
  std::array<Vec2, 25> seeds;
  Vec2 nearest;
  Cell cell;
  for (int k = 0; k < 25; ++k) {
    const int i = static_cast<int>(std::floor(p.x)) + k % 5 - 2;
    const int j = static_cast<int>(std::floor(p.y)) + k / 5 - 2;
    Random generator((seed << 32) + wrap(j, rows) * columns + wrap(i, columns));
    seeds[k] = Vec2{i + 0.5F * (j & 1) + generator.uniform(0.1F, 0.9F),
                    j + generator.uniform(0.1F, 0.9F)} -
               p;
    if (length(seeds[k]) >= cell.to_seed) continue;
    nearest = seeds[k];
    cell = {length(nearest), 0, generator.uniform()};
  }
  // The harmonic mean of powers is a smooth minimum that still vanishes on the border.
  float closeness = 0;
  for (const Vec2 other : seeds) {
    if (other == nearest) continue;
    const float gap = dot((other + nearest) / 2, other - nearest) / length(other - nearest);
    closeness += 1 / (gap * gap * gap + 1e-9F);
  }
  cell.to_border = 1 / std::cbrt(closeness);
  return cell;
}

/// 1 on the winding lines where a noise passes zero.
float crease(Vec2 at, int columns, int rows, std::uint64_t seed, float width) {
  const float fading = smoothstep(-0.1F, 0.5F, tiling_noise(at, 4, 4, seed + 1));
  return fading * std::exp(-square(tiling_noise(at, columns, rows, seed) / width));
}

std::pair<float, Finish> grain_at(Vec2 at, Rgb color) {
  const auto wobble = [at](int cells, std::uint64_t seed) {
    return Vec2{tiling_noise(at, cells, cells, seed), tiling_noise(at, cells, cells, seed + 1)};
  };

  // Three patterns of cells, from coarse to fine.
  const Vec2 warped = at + wobble(6, 1) * 0.016F + wobble(23, 3) * 0.0055F;
  const Cell pebble = find_cell(warped, 17, 20, 5);
  const Cell wrinkle = find_cell(warped, 47, 42, 6);
  const Cell pore = find_cell(at, 60, 60, 7);

  // Some borders are pressed in deeply, and others hardly part two pebbles.
  const float depth = 0.72F + 0.38F * std::clamp(tiling_noise(at, 15, 15, 8), -1.0F, 0.7F);
  const float valley =
      depth * std::exp(-pebble.to_border / 0.17F - square(pebble.to_border / 0.35F));
  const float fine = std::exp(-wrinkle.to_border / 0.12F);
  const float pit = pore.random < 0.5F ? std::exp(-square(pore.to_seed / 0.16F)) : 0;
  const float fold = std::max(crease({warped.x, warped.y + warped.x}, 2, 6, 9, 0.07F),
                              0.7F * crease({warped.x - warped.y, warped.y}, 5, 2, 11, 0.05F));

  // The height, in tile widths.
  const float height = -0.0072F * valley - 0.0007F * fine - 0.0007F * pit - 0.003F * fold +
                       0.0016F * tiling_noise(at, 9, 9, 13) +
                       0.0012F * (pebble.random - 0.5F) * smoothstep(0, 0.25F, pebble.to_border);

  // The finish, which follows how deep the point lies.
  const float sunk = saturate(0.85F * valley + 0.5F * fold + 0.12F * fine + 0.3F * pit);
  const float mottle = 1 + 0.07F * tiling_noise(at, 5, 5, 14) +
                       0.06F * tiling_noise(at, 31, 31, 15) +
                       0.1F * (pebble.random - 0.5F) * (1 - sunk);
  const float roughness = mix(0.14F, 0.3F, sunk) + 0.015F * tiling_noise(at, 12, 12, 16);
  const Rgb diffuse = color * mix(grey(1.1F), {0.45F, 0.37F, 0.34F}, sunk) * mottle;
  return {height, {min(diffuse, grey(0.9F)), mix(0.04F, 0.02F, sunk), roughness, roughness}};
}

}  // namespace

MicroSurface model_leather(int size, Rgb color) {
  MicroSurface surface(size, 0, {});
  parallel_for(size, [&](std::size_t y) {
    for (int x = 0; x < size; ++x) {
      const std::size_t i = y * size + x;
      std::tie(surface.heights[i], surface.finishes[i]) =
          grain_at(Vec2{x + 0.5F, y + 0.5F} / size, color);
    }
  });
  surface.soften();
  return surface;
}

}  // namespace trama::synth
