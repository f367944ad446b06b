#pragma once

#include <span>

#include "trama/core/vector.h"

namespace trama {

/// How far a photograph has moved in its frame: a shift, and a small zoom and turn about the
/// middle. Points are in texels from the middle of the image, with y down.
struct Motion {
  Vec2 shift;
  float zoom = 0;
  float turn_rad = 0;
  friend bool operator==(Motion, Motion) = default;

  /// Where the photograph shows what a steady one would show at `point`.
  Vec2 moved(Vec2 point) const {
    return point + shift + point * zoom + Vec2{-point.y, point.x} * turn_rad;
  }
  /// About the furthest that it moves a point within `radius` of the middle.
  float reach(float radius) const { return length(shift) + radius * std::hypot(zoom, turn_rad); }
};

inline Motion operator+(Motion a, Motion b) {
  return {a.shift + b.shift, a.zoom + b.zoom, a.turn_rad + b.turn_rad};
}
inline Motion operator*(Motion a, float s) { return {a.shift * s, a.zoom * s, a.turn_rad * s}; }

/// Interpolates rows of `width` values by Catmull-Rom, which blurs far less than a linear blend.
/// The first value lies at 0,0, and the edges go on outwards.
float sample_cubic(std::span<const float> plane, int width, Vec2 at);

/// Undoes `motion` in one channel of a whole photograph.
void undo_motion(std::span<float> plane, int width, Motion motion);

}  // namespace trama
