#pragma once

#include <span>
#include <vector>

#include "trama/render/cpu/shading/lighting.h"

namespace trama::cpu {

/// The fast way for the common case: a material that lies on a mesh's UVs, with no texture. Parts
/// with different tile sizes share one call to the material. Keep one for each thread.
struct DirectShader {
  /// Adds to `radiance` what the hits in `lanes`, which all have `material`, send to the viewer.
  void shade(const CpuScene& prepared, const Material& material, const Hits& hits, LaneSet lanes,
             std::span<const LampLight> lights, Vec3 dither, RgbBatch& radiance);

  ShadingPoints points;
  /// For each lamp that lights any of the points: its colour, and for each point its direction in
  /// the material's frame, its strength and the material's answer.
  std::vector<const LampLight*> shining;
  std::vector<Vec3Batch> directions;
  std::vector<FloatBatch> strengths;
  std::vector<RgbBatch> values;
};

}  // namespace trama::cpu
