#pragma once

#include <vector>

#include "trama/core/color.h"

namespace trama {

struct Light {
  enum class Kind { point, directional, spot };

  Kind kind = Kind::point;
  /// Of a point or spot light.
  Vec3 position;
  /// The way the light travels, of unit length: for a directional or spot light.
  Vec3 direction{0, -1, 0};
  /// What a white matte surface that faces the light shows. For a point or spot light that is at
  /// one metre, and it falls with the square of the distance.
  Rgb intensity = grey(1);
  /// Soft shadows: the radius of a point or spot light in metres...
  float radius = 0;
  /// ...and the angle that a directional light's radius spans.
  float angular_radius_deg = 0;
  /// A spot light is full within the inner angle from its axis, and dark beyond the outer.
  float inner_angle_deg = 20;
  float outer_angle_deg = 30;
  bool casts_shadows = true;
  /// In one loop of an animation it goes from `position` through these points and back...
  std::vector<Vec3> path;
  /// ...and this many times round the subject, anticlockwise seen from above.
  float orbit = 0;
  friend bool operator==(const Light&, const Light&) = default;
};

}  // namespace trama
