// Takes other primaries and white points to Rec. 709 and D65.
#include "trama/image/color/primaries.h"

namespace trama {
namespace {

/// The weights with which three vectors sum to `sum`, by Cramer's rule.
Vec3 weights_for(const std::array<Vec3, 3>& vectors, Vec3 sum) {
  const auto& [a, b, c] = vectors;
  return Vec3{dot(sum, cross(b, c)), dot(sum, cross(c, a)), dot(sum, cross(a, b))} /
         dot(a, cross(b, c));
}

/// The cone responses to X, Y and Z in the Bradford transform, which ICC profiles use too.
constexpr std::array<Vec3, 3> bradford{
    {{0.8951F, -0.7502F, 0.0389F}, {0.2664F, 1.7135F, -0.0685F}, {-0.1614F, 0.0367F, 1.0296F}}};

Vec3 cones_from_xyz(Vec3 xyz) {
  return bradford[0] * xyz.x + bradford[1] * xyz.y + bradford[2] * xyz.z;
}

/// A primary may have y = 0, so this does not divide by it.
Vec3 with_z(Vec2 xy) { return {xy.x, xy.y, 1 - xy.x - xy.y}; }

}  // namespace

Vec3 xyz_from_chromaticity(Vec2 xy) { return with_z(xy) / xy.y; }

std::optional<Primaries> adapted_primaries(const std::array<Vec3, 3>& xyz, Vec3 white) {
  const Vec3 from = cones_from_xyz(white / white.y);
  const Vec3 to = cones_from_xyz(xyz_from_rgb(grey(1)));
  if (!is_finite(from) || min_component(from) <= 0) return std::nullopt;
  const Vec3 gains{to.x / from.x, to.y / from.y, to.z / from.z};
  // ProPhoto, the widest space in use, reaches 2. Far larger values come from damage.
  constexpr float max_length = 100;
  Primaries primaries;
  for (int c = 0; c < 3; ++c) {
    primaries[c] = rgb_from_xyz(weights_for(bradford, gains * cones_from_xyz(xyz[c])));
    if (!is_finite(primaries[c]) || length(primaries[c]) > max_length) return std::nullopt;
  }
  return primaries;
}

std::optional<Primaries> adapted_primaries(const Chromaticities& space,
                                           std::optional<Vec2> neutral) {
  std::array<Vec3, 3> xyz{with_z(space.red), with_z(space.green), with_z(space.blue)};
  const Vec3 weights = weights_for(xyz, xyz_from_chromaticity(space.white));
  for (int c = 0; c < 3; ++c) xyz[c] *= weights[c];
  return adapted_primaries(xyz, xyz_from_chromaticity(neutral.value_or(space.white)));
}

bool are_rec709(const Primaries& primaries) {
  constexpr float tolerance = 0.004F;
  for (int c = 0; c < 3; ++c) {
    if (length(primaries[c] - rec709_primaries[c]) > tolerance) return false;
  }
  return true;
}

}  // namespace trama
