// Edits of a relief's maps: scaling its gloss, roughness or depth, and replacing its geometry or
// reflectance.

#include "trama/material/relief/relief_edits.h"

#include <fmt/core.h>

#include <numeric>

#include "trama/core/error.h"
#include "trama/image/pyramid.h"
#include "trama/material/relief/height_fields.h"

namespace trama {
namespace {

/// A height field has no overhangs, so a normal leans by about 89 degrees at most.
constexpr float min_normal_z = 0.02F;
/// These two keep a long list of edits finite.
constexpr float max_specular = 1e6F;
constexpr float max_height = 1e3F;
/// The lengths that pass for a normal map's vectors. Filtering shortens them, so the range is
/// centred below 1.
constexpr float usual_normal_length = 0.9F;
constexpr float normal_length_tolerance = 0.3F;

void require_range(const std::string& name, float value, float low, float high) {
  if (value >= low && value <= high) return;
  throw RequestError(name, fmt::format("{} is out of range", value),
                     fmt::format("Give a number from {} to {}", low, high));
}

Image sized_like(const Image& map, const ReliefData& data) {
  if (map.empty()) throw RequestError("relief", "the new map is empty", "Give an image");
  const bool same = map.width() == data.width() && map.height() == data.height();
  return same ? map : resize(map, data.width(), data.height());
}

template <typename Change>
void change_normals(Image& normals, const Change& change) {
  for (int y = 0; y < normals.height(); ++y) {
    for (int x = 0; x < normals.width(); ++x) {
      const Vec3 normal = normalize(change(normals.rgb(x, y), x, y));
      normals.set_rgb(x, y, normalize({normal.x, normal.y, std::max(normal.z, min_normal_z)}));
    }
  }
}

}  // namespace

ReliefData scale_gloss(ReliefData data, float factor) {
  require_range("gloss", factor, 0, 100);
  for (float& value : data.reflectance.specular.values())
    value = std::min(value * factor, max_specular);
  return data;
}

ReliefData scale_roughness(ReliefData data, float factor) {
  require_range("roughness", factor, 0.01F, 100);
  for (float& value : data.reflectance.roughness.values()) {
    value = std::clamp(value * factor, ReliefReflectance::min_roughness,
                       ReliefReflectance::max_roughness);
  }
  return data;
}

ReliefData scale_geometry(ReliefData data, float factor) {
  require_range("geometry scale", factor, -100, 100);
  for (float& height : data.geometry.heights.values())
    height = std::clamp(height * factor, -max_height, max_height);
  data.geometry.normals = steepened(std::move(data.geometry.normals), factor);
  return data;
}

ReliefData without_parallax(ReliefData data) {
  std::ranges::fill(data.geometry.heights.values(), 0.0F);
  return data;
}

ReliefData replace_geometry(ReliefData data, const ReliefGeometry& geometry) {
  data.geometry = {sized_like(geometry.heights, data), sized_like(geometry.normals, data),
                   geometry.periodic};
  // A tile of other proportions stretches the slopes along y.
  const float stretch = static_cast<float>(geometry.heights.height()) / geometry.heights.width() *
                        data.width() / data.height();
  change_normals(data.geometry.normals,
                 [stretch](Vec3 normal, int, int) { return normal * Vec3{1, stretch, 1}; });
  return data;
}

ReliefData replace_reflectance(ReliefData data, const ReliefReflectance& reflectance) {
  data.reflectance = {sized_like(reflectance.diffuse, data),
                      sized_like(reflectance.ambient, data),
                      sized_like(reflectance.specular, data),
                      sized_like(reflectance.roughness, data),
                      reflectance.penumbra,
                      reflectance.response};
  return data;
}

ReliefData replace_heights(ReliefData data, const Image& height_map, float depth) {
  require_range("depth", depth, 0, 10);
  const Image map = sized_like(height_map, data);
  const std::span<float> heights = data.geometry.heights.values();
  if (depth == 0) depth = std::ranges::max(heights) - std::ranges::min(heights);
  for (std::size_t i = 0; i < heights.size(); ++i)
    heights[i] = luminance(map.rgb(i % map.width(), i / map.width()));
  const double mean = std::reduce(heights.begin(), heights.end(), 0.0) / heights.size();
  const auto [lowest, highest] = std::ranges::minmax(heights);
  const double scale =
      highest - lowest > 1e-6F * std::abs(highest) ? depth / (1.0 * highest - lowest) : 0;
  for (float& height : heights) height = static_cast<float>((height - mean) * scale);
  data.geometry.periodic = edges_meet(data.geometry.heights);
  data.geometry.normals = normals_of_heights(data.geometry.heights, data.geometry.periodic);
  return data;
}

ReliefData replace_normals(ReliefData data, const Image& normal_map) {
  const Image map = sized_like(normal_map, data);
  std::size_t plausible = 0;
  change_normals(data.geometry.normals, [&](Vec3, int x, int y) {
    const Vec3 normal = min(max(map.rgb(x, y), grey(0)), grey(1)) * 2 - grey(1);
    plausible +=
        normal.z > 0 && std::abs(length(normal) - usual_normal_length) < normal_length_tolerance
            ? 1
            : 0;
    return normal;
  });
  if (map.channels() < 3 || 2 * plausible < map.pixel_count()) {
    throw RequestError("normal map",
                       "its colours are not unit vectors that point out of the surface",
                       "Give a tangent-space normal map, which looks light blue, or use a grey "
                       "image as a height map");
  }
  data.geometry.periodic = edges_meet(data.geometry.normals);
  data.geometry.heights =
      heights_of_normals(data.geometry.normals, {.periodic = data.geometry.periodic});
  return data;
}

}  // namespace trama
