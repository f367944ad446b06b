#pragma once

#include <gtest/gtest.h>

#include "trama/texture/texture.h"

namespace trama::test {

/// A full batch of one point of the plane z = 0, where u is x and v is -y. A pixel spans `step_x`
/// and `step_y` in (u, v).
inline TexturePoints flat_points(Vec2 uv, Vec2 step_x = {}, Vec2 step_y = {}) {
  TexturePoints points{.count = batch_size};
  points.position.fill({uv.x, -uv.y, 0});
  points.normal.fill({0, 0, 1});
  points.step_x.fill({step_x.x, -step_x.y, 0});
  points.step_y.fill({step_y.x, -step_y.y, 0});
  points.uv.u.fill(uv.x);
  points.uv.v.fill(uv.y);
  points.uv.u_gradient.fill({1, 0, 0});
  points.uv.v_gradient.fill({0, -1, 0});
  points.dither.fill(grey(0.5F));
  return points;
}

/// The same of a point of a mesh that has no texture coordinates.
inline TexturePoints bare_points(Vec3 position, Vec3 normal) {
  TexturePoints points{.count = batch_size};
  points.position.fill(position);
  points.normal.fill(normalize(normal));
  points.dither.fill(grey(0.5F));
  return points;
}

/// The texture at the first point, as one number.
inline float number_at(const Texture& texture, const TexturePoints& points) {
  FloatBatch values{};
  evaluate(texture, points, values);
  return values[0];
}

/// Expects every SIMD target to give the scalar one's numbers, at all the points.
inline void expect_same_on_all_targets(const Texture& texture, TexturePoints points,
                                       float tolerance) {
  FloatBatch scalar{};
  points.simd = SimdTarget::scalar();
  evaluate(texture, points, scalar);
  for (const SimdTarget target : SimdTarget::available()) {
    FloatBatch values{};
    points.simd = target;
    evaluate(texture, points, values);
    for (std::size_t i = 0; i < points.count; ++i) {
      EXPECT_NEAR(values[i], scalar[i], tolerance) << target.name();
    }
  }
}

inline testing::AssertionResult is_near(Vec3 a, Vec3 b, float tolerance) {
  if (length(a - b) <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "(" << a.x << ", " << a.y << ", " << a.z << ") is not ("
                                     << b.x << ", " << b.y << ", " << b.z << ")";
}

}  // namespace trama::test
