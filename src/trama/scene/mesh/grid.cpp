// Meshes of parametric surfaces, with normals from central differences.
#include "trama/scene/mesh/grid.h"

namespace trama {
namespace {

/// The step of the differences, in cells. A normal then describes the surface near its own vertex.
constexpr float difference_step = 0.25F;

}  // namespace

Mesh make_grid(std::string name, int columns, int rows,
               const std::function<GridPoint(float s, float t)>& surface) {
  Mesh mesh{.name = std::move(name)};
  const float ds = difference_step / columns;
  const float dt = difference_step / rows;
  const auto normal_at = [&](float s, float t) {
    return cross(surface(s, t + dt).position - surface(s, t - dt).position,
                 surface(s + ds, t).position - surface(s - ds, t).position);
  };
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns; ++column) {
      const float s = static_cast<float>(column) / columns;
      const float t = static_cast<float>(row) / rows;
      const GridPoint point = surface(s, t);
      Vec3 normal = normal_at(s, t);
      // At a pole the whole row is one point. The normals on opposite sides of it lean equally, so
      // their sum lies along the axis.
      if (length(normal) == 0) {
        const float near = std::clamp(t, dt, 1 - dt);
        normal = normal_at(0.25F, near) + normal_at(0.75F, near);
      }
      mesh.positions.push_back(point.position);
      mesh.uvs.push_back(point.uv);
      mesh.normals.push_back(normalize(normal));
      if (row == 0 || column == 0) continue;
      const std::uint32_t here = mesh.positions.size() - 1;
      const std::uint32_t above = here - columns - 1;
      mesh.triangles.push_back({above - 1, here - 1, here});
      mesh.triangles.push_back({above - 1, here, above});
    }
  }
  return mesh;
}

Vec3 around_y(float turns) {
  const float angle = 2 * pi * (turns - std::floor(turns));
  return {-std::sin(angle), 0, -std::cos(angle)};
}

}  // namespace trama
