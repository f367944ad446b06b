#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "trama/core/progress.h"
#include "trama/scene/scene.h"

namespace trama {

/// The light on one side of a small patch.
struct LightSample {
  /// What a white matte patch shows.
  Rgb irradiance;
  /// The sum of the directions from which it comes, each times its luminance.
  Vec3 light_vector;
};

/// Light that does not depend on the view, computed once.
struct LightMap {
  enum class Kind {
    /// A triangular lattice on both sides of every triangle. It needs no UVs, and has no seams.
    surfaces,
    /// Nodes in space, each with six patches that face +x, -x, +y, -y, +z and -z.
    grid,
  };
  Kind kind = Kind::surfaces;
  /// Of the triangles for which surfaces were baked.
  std::uint64_t geometry_hash = 0;
  /// For each triangle, into how many steps its lattice divides an edge...
  std::vector<std::int16_t> steps;
  /// ...and where the lattice of its front starts. That of its back follows, and one more entry
  /// closes the list.
  std::vector<std::uint32_t> starts;
  /// The grid's first node, their distance, and how many there are along each axis: 2 or more.
  Vec3 corner;
  float spacing = 1;
  std::array<int, 3> nodes{};
  std::vector<LightSample> samples;
};

inline constexpr std::int64_t max_light_samples = 40'000'000;
inline constexpr int max_lattice_steps = 2048;

/// The points of a lattice lie in rows that share the weight of the triangle's third corner.
constexpr std::uint32_t lattice_size(int steps) { return (steps + 1) * (steps + 2) / 2; }
constexpr std::uint32_t lattice_index(int steps, int column, int row) {
  return lattice_size(steps) - lattice_size(steps - row) + column;
}

/// Sets `starts` from the steps, and returns how many samples the map needs. Throws LimitError,
/// blaming `name`, for too many.
std::size_t lay_out_samples(LightMap& map, const std::string& name);

/// Changes with the places and the order of the solid triangles.
std::uint64_t geometry_hash(const Scene& scene);
/// All but those of a floor that catches shadows.
std::size_t solid_triangle_count(const Scene& scene);

struct BakeOptions {
  LightMap::Kind kind = LightMap::Kind::surfaces;
  /// Steps along the diagonal of the subject's box. 0 is 160 for surfaces, and 40 for a grid.
  int resolution = 0;
};

/// Bakes the light of the scene's lights and environment, with their shadows, and with what other
/// surfaces reflect if its settings ask for path tracing. They give the number of samples too.
LightMap bake_light_map(const Scene& scene, const BakeOptions& options = {},
                        const Progress& progress = {});

/// Replaces the file whole or not at all. Values are kept as half floats.
void save_light_map(const std::string& path, const LightMap& map);
/// Throws FormatError for a damaged file, and RequestError if its surfaces are not the scene's.
LightMap load_light_map(const std::string& path, const Scene& scene);

struct SurfacePoint {
  std::uint32_t triangle = 0;
  /// Of the triangle's second and third corners.
  Vec2 weights;
  bool backside = false;
  Vec3 position;
  Vec3 normal;
};

/// Baked light as one distant light, which keeps a material's relief and gloss, and an even rest.
struct BakedLight {
  /// Towards that light, or zero.
  Vec3 direction;
  Rgb direct;
  Rgb ambient;
};

BakedLight look_up(const LightMap& map, const SurfacePoint& point);

}  // namespace trama
