#include "trama/scene/mesh/grid.h"

namespace trama {

Mesh make_grid(std::string name, int columns, int rows,
               const std::function<GridPoint(float s, float t)>& surface) {
  Mesh mesh{.name = std::move(name)};
  const float ds = 0.25F / columns;
  const float dt = 0.25F / rows;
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
      // At a pole the row is one point. Opposite sides of it lean equally.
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
