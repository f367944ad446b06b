#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "trama/core/simd/batch.h"
#include "trama/core/simd/simd.h"
#include "trama/render/sampling/camera_rays.h"
#include "trama/render/sampling/sequence.h"
#include "trama/render/trace/rays.h"
#include "trama/scene/geometry.h"

namespace trama::cpu {

/// Starts to bring an object into the second-level cache.
template <typename T>
void prefetch(const T& object) {
  for (std::size_t line = 0; line < sizeof(T); line += 64) {
    __builtin_prefetch(reinterpret_cast<const char*>(&object) + line, 0, 2);
  }
}

using IntBatch = Batch<std::int32_t>;

/// A batch is a block of 8 x 8 pixels, made of four packets of 4 x 4.
inline constexpr int block_side = 8;
inline constexpr int packet_side = 4;
constexpr int lane_x(std::size_t i) { return (i >> 2 & 4) + (i & 3); }
constexpr int lane_y(std::size_t i) { return (i >> 3 & 4) + (i >> 2 & 3); }

constexpr IntBatch lane_table(int (*coordinate)(std::size_t)) {
  IntBatch table{};
  for (std::size_t i = 0; i < batch_size; ++i) table[i] = coordinate(i);
  return table;
}

/// How a ray's origin and direction change over its footprint, across and down (Igehy 1999).
struct Differentials {
  /// If false, `origin` counts as zero and is not touched, which keeps it out of the cache.
  bool origin_moves = false;
  std::array<Vec3Batch, 2> origin{};
  std::array<Vec3Batch, 2> direction{};
};

/// Rays with their differentials and random seeds. They carry light to pixels, or to the points of
/// a light map.
struct RayBatch {
  Rays rays;
  Differentials differentials;
  /// Each pixel's row times 65,536 plus its column, from which its noise comes.
  IntBatch seeds{};
  /// Whether the rays hold their first hits already. RayCaster::intersect_camera_rays() takes them,
  /// and clears this.
  bool is_traced = false;
};

/// The unit rays of the block whose first pixel is (x, y). `footprint` is in pixels.
void make_camera_rays(const CameraRays& camera, int x, int y, Vec2 jitter, float footprint,
                      RayBatch& batch, SimdTarget simd);
/// The same through the pixels' centres, without differentials.
void make_central_rays(const CameraRays& camera, int x, int y, RayBatch& batch, SimdTarget simd);

/// Those of `lanes` whose rays may pass through one of the boxes, between their ends.
LaneSet lanes_through(std::span<const Bounds> boxes, const Rays& rays, LaneSet lanes,
                      SimdTarget simd);

/// The sequence's point, scrambled for each seed: uniform in [0, 1), and stratified over samples.
void draw_random(const SequencePoint& point, const IntBatch& seeds, Vec3Batch& numbers,
                 SimdTarget simd);

}  // namespace trama::cpu
