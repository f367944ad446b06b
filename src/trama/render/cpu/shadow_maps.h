#pragma once

#include "trama/render/cpu/lighting.h"

namespace trama::cpu {

/// The stage needs all but its shadow maps and its light map.
ShadowMap trace_shadow_map(const Stage& stage, const Light& light, const Progress& progress);

/// Dims the light by the share of the texels around each hit that are nearer to it (Reeves et al.
/// 1987).
void apply_shadow_map(const ShadowMap& map, const SceneSettings& settings, const Hits& hits,
                      LampLight& light, SimdTarget simd);

}  // namespace trama::cpu
