// Samples the glowing triangles: chooses one in proportion to its power, from a cumulative table,
// and then a uniform point on it.
#include "trama/render/prepared/emitters.h"

namespace trama {
namespace {

float even_glow(const Surface& surface) {
  const bool is_even = !surface.emission.node && is_opaque(surface) &&
                       !std::holds_alternative<SurfaceMix>(surface.material);
  return is_even ? std::max(luminance(surface.emission.color), 0.0F) : 0;
}

/// A triangle's first corner, and its edges from there.
std::array<Vec3, 3> span_of(const Geometry& geometry, std::uint32_t triangle) {
  const auto [a, b, c] = geometry.triangles[triangle].corners;
  const Vec3 first = geometry.vertices[a].position;
  return {first, geometry.vertices[b].position - first, geometry.vertices[c].position - first};
}

}  // namespace

Emitters::Emitters(const Scene& scene) {
  const Geometry& geometry = *scene.geometry;
  double total = 0;
  for (std::size_t p = 0; p < geometry.parts.size(); ++p) {
    const bool is_absent = scene.floor_catches_shadows && scene.floor() == p;
    const float glow = pdfs_.emplace_back(is_absent ? 0 : even_glow(*scene.surfaces[p]));
    const Part& part = geometry.parts[p];
    for (std::uint32_t t = 0; glow > 0 && t < part.triangle_count; ++t) {
      const auto [corner, edge1, edge2] = span_of(geometry, part.first_triangle + t);
      const double power = glow * length(cross(edge1, edge2)) / 2;
      if (power <= 0) continue;
      triangles_.push_back(part.first_triangle + t);
      powers_.push_back(total += power);
    }
  }
  if (empty()) return;
  for (float& area_pdf : pdfs_) area_pdf /= total;
}

Emitters::Point Emitters::sample(const Geometry& geometry, Vec3 random) const {
  const std::uint32_t triangle =
      triangles_[std::ranges::upper_bound(powers_, random.z * powers_.back()) - powers_.begin()];
  const auto [corner, edge1, edge2] = span_of(geometry, triangle);
  const float outwards = std::sqrt(random.x);
  return {corner + mix(edge1, edge2, random.y) * outwards, normalize(cross(edge1, edge2)),
          geometry.triangles[triangle].part};
}

}  // namespace trama
