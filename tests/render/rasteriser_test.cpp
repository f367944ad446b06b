#include "trama/render/cpu/visibility/rasteriser.h"

#include <gtest/gtest.h>

#include "scenes.h"
#include "trama/core/random.h"

namespace trama::test {
namespace {

/// Calls `body(the camera's beam, the same with the bucket lists' hits)` for each block.
template <typename Body>
void for_each_batch(const cpu::CpuScene& prepared, Vec2 jitter, const Body& body) {
  const SceneSettings& settings = prepared.scene.settings;
  const CameraRays camera = camera_rays(prepared.scene.camera, settings.width, settings.height);
  cpu::TriangleBins bins;
  ASSERT_TRUE(bins.build(prepared, camera, jitter));
  const cpu::Buckets buckets(settings.width, settings.height);
  const auto hits = std::make_unique<cpu::Rasteriser>();
  for (std::size_t bucket = 0; bucket < buckets.count(); ++bucket) {
    hits->rasterise(bins, buckets, bucket, prepared.simd());
    buckets.for_each_block(bucket, [&](int x, int y) {
      cpu::RayBatch batch;
      make_camera_rays(camera, x, y, jitter, 1, batch, prepared.simd());
      cpu::RayBatch listed = batch;
      hits->copy_hits(listed, x, y, prepared.simd());
      body(batch.rays, listed.rays);
    });
  }
}

/// Small and large triangles on all sides of the origin, and through it.
Mesh scattered_triangles(Random& random) {
  const auto point = [&] {
    return Vec3{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
  };
  Mesh mesh;
  for (std::uint32_t i = 0; i < 900; i += 3) {
    const Vec3 middle = point() * 2;
    for (int c = 0; c < 3; ++c)
      mesh.positions.push_back(middle + point() * (i % 90 == 0 ? 3 : 0.3F));
    mesh.triangles.push_back({i, i + 1, i + 2});
  }
  return mesh;
}

SurfacePtr with_sides(bool both) {
  return make_surface({.material = matte(0.5F), .double_sided = both});
}

TEST(Rasteriser, AreThoseOfTheTreeForAnyCameraAndTarget) {
  Random random(3);
  Scene scene = scene_of({{scattered_triangles(random), with_sides(true)}}, 72);
  for (const SimdTarget simd : SimdTarget::available()) {
    for (const float parallel_height : {0.0F, 3.0F}) {
      scene.camera = {.position = {random.uniform(), 0.2F, 0.4F},
                      .target = {0, random.uniform(), -1},
                      .fov_deg = 100,
                      .orthographic_height = parallel_height};
      const cpu::CpuScene prepared = cpu::make_cpu_scene(scene, simd, nullptr, {});
      int met = 0;
      int others = 0;
      for_each_batch(prepared, {0.3F, 0.8F}, [&](Rays& traced, const Rays& listed) {
        prepared.bvh->intersect(traced, all_lanes, Coherence::coherent);
        for (std::size_t i = 0; i < batch_size; ++i) {
          others += traced.triangle(i) != listed.triangle(i) ? 1 : 0;
          if (traced.triangle(i) != listed.triangle(i) || traced.triangle(i) == no_hit) continue;
          ++met;
          EXPECT_NEAR(listed.far(i), traced.far(i), 1e-3F);
          EXPECT_LT(length(listed.weights(i) - traced.weights(i)), 5e-3F);
        }
      });
      EXPECT_GT(met, 1000);
      EXPECT_LE(others, 1) << "only a ray along an edge may differ";
    }
  }
}

TEST(Rasteriser, NoRaySlipsThroughTheEdgesOfAClosedSurface) {
  // From the middle, a row and a column of rays run along the sphere's edges, and meet at a pole.
  Scene scene = scene_of({{sphere({}, 1), with_sides(true)}}, 160);
  for (const Vec3 target : {Vec3{0, 1, 0}, Vec3{1, 0, 0}}) {
    scene.camera = {.position = {}, .target = target, .up = {0, 0, 1}, .fov_deg = 90};
    for_each_batch(cpu::make_cpu_scene(scene, {}, nullptr, {}), {},
                   [](const Rays&, const Rays& listed) {
                     for (std::size_t i = 0; i < batch_size; ++i)
                       ASSERT_NEAR(listed.far(i), 1, 0.01F);
                   });
  }
}

TEST(Rasteriser, PassThroughTheBacksOfOneSidedSurfaces) {
  const Mesh facing_down = quad({-2, 1, -2}, {0, 0, 4}, {4, 0, 0});
  const Scene scene =
      scene_of({{facing_down, with_sides(false)}, {level_square({}, 4), with_sides(false)}});
  for_each_batch(cpu::make_cpu_scene(scene, {}, nullptr, {}), {0.5F, 0.5F},
                 [](const Rays&, const Rays& listed) { EXPECT_NEAR(listed.far(9), 10, 1e-4F); });
}

TEST(TriangleBins, LeaveADeepPileToTheTree) {
  std::vector<Item> items(200);
  for (std::size_t i = 0; i < items.size(); ++i)
    items[i] = {level_square({0, i * 0.01F, 0}, 4), with_sides(true)};
  const Scene scene = scene_of(items);
  EXPECT_FALSE(cpu::TriangleBins().build(cpu::make_cpu_scene(scene, {}, nullptr, {}),
                                         camera_rays(scene.camera, 32, 32), {}));
}

TEST(Boxes, HoldTheRaysThatReachThemBetweenTheirEnds) {
  Rays rays;
  rays.set(0, {0, 2, 0}, {0, -1, 0}, 0, 3);
  rays.set(1, {0, 2, 0}, {0, -1, 0}, 0, 1.9F);
  rays.set(2, {0, 1e-6F, 0}, {0.3F, 1, 0}, 0, endless);
  rays.set(3, {3, 2, 0}, {0, -1, 0}, 0, 3);
  rays.set(20, {3, 2, 0}, {-1, -0.9F, 0}, 0, 3);
  const std::array flat{Bounds{{-1, 0, -1}, {1, 0, 1}}};
  for (const SimdTarget simd : SimdTarget::available()) {
    EXPECT_EQ(cpu::lanes_through(flat, rays, 0xF | lane(20), simd), lane(0) | lane(20));
  }
}

}  // namespace
}  // namespace trama::test
