#pragma once

#include <memory>
#include <string>
#include <vector>

#include "trama/core/simd/batch.h"
#include "trama/core/simd/simd.h"
#include "trama/image/image.h"

namespace trama {

/// A light at infinity. `color` is what a white matte surface shows when it faces the light.
struct DistantLight {
  /// Towards the light.
  Vec3 direction;
  Rgb color;
  /// The angular radius of the part of the environment that it stands for.
  float radius_deg = 0;
};

/// Latitude-longitude maps of an environment, blurred for lighting without noise (Miller and
/// Hoffman 1984). A constant environment gives the same constant in each.
struct PrefilteredMaps {
  /// What a white matte surface shows, by its normal.
  Image diffuse;
  /// What a white glossy one shows, by the mirror direction. Map i of n is for a roughness of
  /// (i + 1) / n. The environment itself serves for 0.
  std::vector<Image> specular;
};

/// The light from all around. What is derived from it is computed on first use, from any thread.
class EnvironmentMap {
 public:
  /// A latitude-longitude image as OpenEXR defines it: +y at the top, +z in the middle and +x a
  /// quarter from the left. Negative values count as 0.
  explicit EnvironmentMap(const Image& lat_long);
  ~EnvironmentMap();
  EnvironmentMap(const EnvironmentMap&) = delete;
  EnvironmentMap& operator=(const EnvironmentMap&) = delete;

  /// Three channels.
  const Image& image() const { return image_; }
  const PrefilteredMaps& prefiltered() const;
  /// The tables from which directions are drawn.
  const struct EnvironmentDistribution& distribution() const;
  /// `count` lights or fewer, brightest first, that together carry all of the map's light.
  const std::vector<DistantLight>& lights(int count) const;

 private:
  struct Derived;
  Image image_;
  std::unique_ptr<Derived> derived_;
};

/// A map as a scene uses it. Copying, turning and dimming it cost nothing.
struct Environment {
  /// Null for darkness. The functions below need a map.
  std::shared_ptr<const EnvironmentMap> map;
  /// About +y, anticlockwise seen from above.
  float rotation_deg = 0;
  float intensity = 1;
};

/// Reads a latitude-longitude map, or a cube map in any layout of cube_map.h, known by its shape.
std::shared_ptr<const EnvironmentMap> read_environment(const std::string& path);
std::shared_ptr<const EnvironmentMap> constant_environment(Rgb radiance);
/// A photographer's studio with its camera at +z: a key light above and to the left, a fill light,
/// two rim lights and a light overhead. A white matte surface that faces the key shows about 1.
std::shared_ptr<const EnvironmentMap> studio_environment();

// Directions are unit vectors in the scene's space, away from the surface. The first `count` of
// each batch are used, and the rest must be finite.

/// What is seen along each direction. In a constant environment of 1, white matte shows 1.
void radiance(const Environment& environment, std::size_t count, const Vec3Batch& directions,
              RgbBatch& values, SimdTarget simd = {});

/// Draws directions in proportion to their light, from `random.x` and `random.y` in [0, 1), with
/// their pdfs by solid angle. A sample adds material value * radiance / (pi * pdf).
void sample(const Environment& environment, std::size_t count, const Vec3Batch& random,
            Vec3Batch& directions, FloatBatch& pdfs, SimdTarget simd = {});
void pdf(const Environment& environment, std::size_t count, const Vec3Batch& directions,
         FloatBatch& pdfs, SimdTarget simd = {});

/// Look-ups in the prefiltered maps.
void diffuse_light(const Environment& environment, std::size_t count, const Vec3Batch& normals,
                   RgbBatch& values, SimdTarget simd = {});
void specular_light(const Environment& environment, std::size_t count, const Vec3Batch& mirrored,
                    const FloatBatch& roughness, RgbBatch& values, SimdTarget simd = {});

/// EnvironmentMap::lights(), turned and dimmed.
std::vector<DistantLight> extract_lights(const Environment& environment, int count);

}  // namespace trama
