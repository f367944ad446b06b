#include "render/scenes.h"

namespace trama::test {

Rgb Probe::value(float u, float v, Vec3 light, Vec3 view) {
  if (light.z <= 0) return {};
  const auto texel = [](float t) { return std::floor((t - std::floor(t)) * 16) / 16; };
  return Rgb{0.3F + 0.4F * texel(u) + 0.25F * light.x, 0.3F + 0.3F * texel(v) + 0.2F * light.y,
             0.5F + 0.3F * view.x + 0.1F * view.y} *
         light.z;
}

void Probe::evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                     std::span<RgbBatch> values, const ShadingOptions& /*options*/) const {
  for (std::size_t l = 0; l < lights.size(); ++l) {
    for (std::size_t i = 0; i < points.count; ++i) {
      values[l].set(i, value(points.u[i], points.v[i], lights[l].get(i), points.view.get(i)));
    }
  }
}

void FootprintProbe::evaluate(const ShadingPoints& points, std::span<const Vec3Batch> /*lights*/,
                              std::span<RgbBatch> values, const ShadingOptions& /*options*/) const {
  for (RgbBatch& value : values) value = {points.footprint, points.footprint, points.footprint};
}

SurfacePtr mapped(MeasuredMaterialPtr material, const UvTransform& transform) {
  return make_surface({.material = MappedMaterial{std::move(material), {.transform = transform}}});
}

SurfacePtr matte_surface(Rgb color) { return make_surface({.material = matte(color)}); }

SurfacePtr perfect_mirror() {
  return make_surface(
      {.material = PlainMaterial{.base_color = 1.0F, .metalness = 1.0F, .roughness = 0.0F}});
}

Mesh quad(Vec3 top_left, Vec3 right, Vec3 down) {
  return {.positions = {top_left, top_left + right, top_left + right + down, top_left + down},
          .uvs = {{0, 0}, {1, 0}, {1, 1}, {0, 1}},
          .triangles = {{0, 3, 2}, {0, 2, 1}}};
}

Mesh level_square(Vec3 center, float side) {
  return quad(center - Vec3{side / 2, 0, side / 2}, {side, 0, 0}, {0, 0, side});
}

Mesh sphere(Vec3 center, float radius) {
  Mesh mesh = make_shape(Shape::sphere)[0];
  transform_mesh(mesh,
                 Transform::placed(center - Vec3{0, radius, 0}, {}, grey(2 * radius / shape_size)));
  return mesh;
}

Scene scene_of(const std::vector<Item>& items, int side, bool last_is_floor) {
  const auto geometry = std::make_shared<Geometry>();
  for (const Item& item : items) append_object(*geometry, {"item", {&item.mesh, 1}, {"slot"}, {}});
  Scene scene{.geometry = geometry};
  for (const Part& part : scene.geometry->parts) {
    if (last_is_floor && part.object + 1 == items.size()) {
      geometry->floor = scene.surfaces.size();
    } else {
      geometry->subject.add(part.bounds.low);
      geometry->subject.add(part.bounds.high);
    }
    scene.surfaces.push_back(items[part.object].surface);
  }
  scene.camera = top_view(2);
  scene.settings = {.width = side, .height = side, .samples = 1, .ambient_occlusion = false};
  return scene;
}

Camera top_view(float extent, float height) {
  return {.position = {0, height, 0}, .up = {0, 0, -1}, .orthographic_height = extent};
}

Vec3 ground_point(const Scene& scene, int x, int y) {
  const float pixel = scene.camera.orthographic_height / scene.settings.height;
  return Vec3{x + 0.5F - scene.settings.width / 2.0F, 0, y + 0.5F - scene.settings.height / 2.0F} *
         pixel;
}

Light sun(Vec3 towards_light, Rgb intensity) {
  return {.kind = Light::Kind::directional,
          .direction = -normalize(towards_light),
          .intensity = intensity};
}

float square_form_factor(float half_side, float distance) {
  const float a = half_side / std::hypot(half_side, distance);
  return 4 / pi * a * std::atan(a);
}

float rms_difference(const Image& a, const Image& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.values().size(); ++i) sum += square(a.values()[i] - b.values()[i]);
  return std::sqrt(sum / a.values().size());
}

}  // namespace trama::test
