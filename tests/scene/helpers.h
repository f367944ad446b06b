#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "support/texture_points.h"
#include "support/warnings.h"
#include "trama/core/progress.h"
#include "trama/scene/mesh/mesh.h"

namespace trama::test {

inline testing::AssertionResult is_near(Vec3 a, Vec3 b) { return is_near(a, b, 1e-5F); }

inline Geometry geometry_of(const std::vector<Mesh>& meshes, const Transform& transform = {}) {
  Geometry geometry;
  append_object(geometry, {"thing", meshes, {"first", "second"}, transform});
  return geometry;
}

inline float total_area(const Geometry& geometry) {
  float area = 0;
  for (const Part& part : geometry.parts) area += part.area;
  return area;
}

/// A square of side 1 in the plane z = 0 that faces +z, with upright UVs.
inline constexpr std::string_view square_obj =
    "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n";

}  // namespace trama::test
