// The built-in environment: soft boxes in a dim room, as for a product photograph.
#include "trama/core/parallel.h"
#include "trama/texture/cube_map.h"
#include "trama/texture/environment.h"
#include "trama/texture/mapping.h"

namespace trama {
namespace {

class SoftBox {
 public:
  /// The azimuth is from the camera's side towards its right. `half_size` is at a distance of 1.
  SoftBox(float azimuth_deg, float elevation_deg, Vec2 half_size, Rgb color)
      : half_size_(half_size), color_(color) {
    const Vec3 direction =
        lat_long_direction({0.5F - azimuth_deg / 360, 0.5F - elevation_deg / 180});
    const Vec3 right = axes_from(direction, {0, 1, 0}).tangent;
    axes_ = {right, cross(direction, right), direction};
  }

  Rgb seen_along(Vec3 direction) const {
    const Vec3 local = axes_.to_local(direction);
    const Vec2 reach = half_size_ * local.z;
    if (std::abs(local.x) >= reach.x || std::abs(local.y) >= reach.y) return {};
    const Vec2 at{std::abs(local.x) / reach.x, std::abs(local.y) / reach.y};
    // A diffuser is brightest in its middle, which gives reflections their gradient.
    const float glow = 1 - 0.25F * dot(at, at);
    return color_ * (glow * smoothstep(1, 0.85F, at.x) * smoothstep(1, 0.85F, at.y));
  }

 private:
  Frame axes_;
  Vec2 half_size_;
  Rgb color_;
};

/// A pale floor, walls that are dark at the horizon so that gloss has contrast, and a lit ceiling.
float room(float height) {
  if (height < 0) return mix(0.12F, 0.36F, smoothstep(0, -0.25F, height));
  return mix(0.12F, 0.26F, smoothstep(0.05F, 0.8F, height));
}

}  // namespace

std::shared_ptr<const EnvironmentMap> studio_environment() {
  // All are neutral, because designers judge colours in this light.
  const std::array boxes{
      SoftBox(-48, 40, {0.32F, 0.28F}, grey(9.5F)),  // key
      SoftBox(55, 16, {0.42F, 0.50F}, grey(1.3F)),   // fill
      SoftBox(138, 26, {0.13F, 0.50F}, grey(6.5F)),  // rims
      SoftBox(-130, 22, {0.10F, 0.45F}, grey(3.5F)),
      SoftBox(170, 80, {0.55F, 0.30F}, grey(1.7F)),  // overhead
  };
  Image image(512, 256);
  std::vector<Vec3> equator(image.width());
  for (int x = 0; x < image.width(); ++x) {
    equator[x] = lat_long_direction({(x + 0.5F) / image.width(), 0.5F});
  }
  parallel_for(image.height(), [&](std::size_t y) {
    const Vec3 meridian = lat_long_direction({0.5F, (y + 0.5F) / image.height()});
    for (int x = 0; x < image.width(); ++x) {
      const Vec3 direction = equator[x] * meridian.z + Vec3{0, meridian.y, 0};
      Rgb color = grey(room(meridian.y));
      for (const SoftBox& box : boxes) color += box.seen_along(direction);
      image.set_rgb(x, y, color);
    }
  });
  return std::make_shared<const EnvironmentMap>(image);
}

}  // namespace trama
