#pragma once

#include <cstdint>
#include <vector>

#include "trama/core/color.h"

// The modelled samples that virtual captures photograph. Lengths are in tile widths, and
// positions have x to the right, y down the image and z out of the surface.
namespace trama::synth {

/// How one spot of a sample reflects: a matte part and an anisotropic Ward lobe.
struct Finish {
  Rgb diffuse;
  float specular = 0;
  /// Ward's alpha along `grain` and across it.
  float roughness_along = 0.3F;
  float roughness_across = 0.3F;
  /// The way that the fibre runs, in the image.
  Vec2 grain{1, 0};
};

/// A square height field that repeats, with a finish at every point.
struct MicroSurface {
  MicroSurface(int side, float floor_height, const Finish& floor_finish);

  int size;
  std::vector<float> heights;
  std::vector<Finish> finishes;
  /// The strength of the glow of loose fibres, which grows towards grazing angles.
  float sheen = 0;
  /// Half the width of a shadow's edge, as a sine: light seeps through the fringe of a yarn.
  float penumbra = 0.05F;

  std::size_t index(int x, int y) const {
    return static_cast<std::size_t>(wrap(y, size)) * size + wrap(x, size);
  }
  /// The side of a point.
  float pitch() const { return 1.0F / size; }

  /// Raises the surface to a ball, wherever the ball is higher. Threads are rows of balls.
  void add_ball(Vec3 centre, float radius, const Finish& finish);
  /// Rounds the steps between balls with a [1 2 1] filter.
  void soften();
  /// In the sample's frame, where y points up the image.
  Vec3 normal(int x, int y) const;
};

/// Smooth noise in about -1...1, with a lattice of `columns` x `rows` cells to the tile.
float tiling_noise(Vec2 at, int columns, int rows, std::uint64_t seed);

/// Stockinette stitch in a heathered three-ply wool.
MicroSurface model_knit(int size, Rgb color);
/// Wales of cut cotton pile on a woven ground.
MicroSurface model_corduroy(int size, Rgb color);
/// A glossy pebbled grain with creases and pores.
MicroSurface model_leather(int size, Rgb color);

}  // namespace trama::synth
