#pragma once

#include "trama/material/surface/surface_shader.h"
#include "trama/render/cpu/shading/lighting.h"

namespace trama::cpu {

/// A SurfaceShader for those hits of a batch that lie on one surface. The hits are packed to the
/// front of the batch, so all results are too: for_each_packed() leads back to their lanes.
class HitShader {
 public:
  /// Reads the surface's textures at the hits in `lanes`, and sets `emission` to their own glow.
  /// `rays` are those that made the hits.
  void prepare(const CpuScene& prepared, const Surface& surface, const Rays& rays, const Hits& hits,
               LaneSet lanes, Vec3 dither, RgbBatch& emission);

  /// Adds to `radiance` what the prepared hits reflect of these lamps towards the viewer.
  void add_lamps(std::span<const LampLight> lights, RgbBatch& radiance);

  /// The BSDF of the prepared hits.
  SurfaceShader& bsdf() { return shader_; }

 private:
  SurfaceShader shader_;
  PackedPoints points_;
  Vec3Batch view_{};
  LaneSet lanes_ = 0;
  SimdTarget simd_;
  std::vector<Vec3Batch> directions_;
  std::vector<RgbBatch> values_;
};

}  // namespace trama::cpu
