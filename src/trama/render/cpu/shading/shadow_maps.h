#pragma once

#include "trama/render/cpu/shading/lighting.h"

namespace trama::cpu {

/// It does not read the scene's own shadow maps, so it can be called while they are being made.
ShadowMap trace_shadow_map(const CpuScene& prepared, const Light& light, const Progress& progress);

/// Dims the light by the share of the texels around each hit that are nearer to it (Reeves et al.
/// 1987).
void apply_shadow_map(const ShadowMap& map, const SceneSettings& settings, const Hits& hits,
                      LampLight& light, SimdTarget simd);

}  // namespace trama::cpu
