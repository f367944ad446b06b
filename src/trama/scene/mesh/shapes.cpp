#include "trama/scene/mesh/shapes.h"

#include "trama/core/exhaustive.h"
#include "trama/scene/mesh/grid.h"
#include "trama/scene/mesh/soft_shapes.h"

namespace trama {
namespace {

constexpr float shape_radius = shape_size / 2;
constexpr Vec3 shape_middle{0, shape_radius, 0};
/// Around a circle. With these, the outline strays from it by 0.03 % of the radius.
constexpr int segments = 128;

Mesh make_square(std::string name, Vec3 center, Vec3 right, Vec3 down) {
  return make_grid(std::move(name), 1, 1, [&](float s, float t) {
    return GridPoint{center + (right * (s - 0.5F) + down * (t - 0.5F)) * shape_size, {s, t}};
  });
}

std::vector<Mesh> box() {
  const auto side = [](const char* name, Vec3 right, Vec3 down) {
    return make_square(name, shape_middle + cross(down, right) * shape_radius, right, down);
  };
  return {side("front", {1, 0, 0}, {0, -1, 0}),  side("back", {-1, 0, 0}, {0, -1, 0}),
          side("right", {0, 0, -1}, {0, -1, 0}), side("left", {0, 0, 1}, {0, -1, 0}),
          side("top", {1, 0, 0}, {0, 0, 1}),     side("bottom", {1, 0, 0}, {0, 0, -1})};
}

Mesh sphere() {
  Mesh mesh = make_grid("sphere", segments, segments / 2, [](float s, float t) {
    // The sine of the float nearest to pi is not zero, and would leave a hole at the lower pole.
    const float ring = std::sin(pi * std::min(t, 1 - t));
    return GridPoint{
        shape_middle + (around_y(s) * ring + Vec3{0, std::cos(pi * t), 0}) * shape_radius, {s, t}};
  });
  for (std::size_t i = 0; i < mesh.normals.size(); ++i) {
    mesh.normals[i] = normalize(mesh.positions[i] - shape_middle);
  }
  return mesh;
}

std::vector<Mesh> cylinder() {
  const auto cap = [](const char* name, float sign) {
    return make_grid(name, segments, 1, [sign](float s, float t) {
      const Vec3 out = around_y(sign * s) * t;
      return GridPoint{shape_middle + (out + Vec3{0, sign, 0}) * shape_radius,
                       {0.5F + out.x / 2, 0.5F + sign * out.z / 2}};
    });
  };
  const auto side = [](float s, float t) {
    return GridPoint{around_y(s) * shape_radius + Vec3{0, (1 - t) * shape_size, 0}, {s, t}};
  };
  return {make_grid("side", segments, 1, side), cap("top", 1), cap("bottom", -1)};
}

Mesh torus() {
  constexpr float tube = 0.32F * shape_radius;
  return make_grid("torus", segments, segments / 2, [](float s, float t) {
    const Vec3 round = around_y(t);
    return GridPoint{
        around_y(s) * (shape_radius - tube + tube * round.z) + Vec3{0, tube * (1 - round.x), 0},
        {s, t}};
  });
}

}  // namespace

std::vector<Mesh> make_shape(Shape shape) {
  switch (shape) {
    case Shape::cloth:
      return {make_draped_cloth()};
    case Shape::cushion:
      return make_cushion();
    case Shape::sphere:
      return {sphere()};
    case Shape::box:
      return box();
    case Shape::cylinder:
      return cylinder();
    case Shape::torus:
      return {torus()};
    case Shape::plane:
      return {make_square("plane", {}, {1, 0, 0}, {0, 0, 1})};
  }
  unreachable();
}

}  // namespace trama
