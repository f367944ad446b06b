// Exposure and the tone map, on lanes.
#if defined(TRAMA_RENDER_TONE_MAP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_RENDER_TONE_MAP_INL_H
#undef TRAMA_RENDER_TONE_MAP_INL_H
#else
#define TRAMA_RENDER_TONE_MAP_INL_H
#endif

#include "trama/core/simd/lanes-inl.h"
#include "trama/render/tone_map.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// Khronos PBR Neutral. It takes away the 4 % that a non-metal reflects at its surface, keeps
/// colours as they are up to a knee, and compresses what is brighter towards white.
HWY_INLINE Float3 neutral_tone(const Float3& light) {
  constexpr float reflectance = 0.04F;
  constexpr float knee = 0.8F - reflectance;
  constexpr float desaturation = 0.15F;
  const Float darkest = min(min(light.x, light.y), min(light.z, 2 * reflectance));
  const Float offset = darkest - square(darkest) * (1 / (4 * reflectance));
  const Float3 color = light - Float3{offset, offset, offset};
  const Float peak = max(max(color.x, color.y), color.z);
  const Mask bright = peak > knee;
  if (!any(bright)) return color;
  const Float safe_peak = max(peak, knee);
  const Float new_peak = 1.0F - trama::square(1 - knee) * reciprocal(safe_peak + (1 - 2 * knee));
  const Float kept = reciprocal(mul_add(safe_peak - new_peak, desaturation, 1.0F));
  const Float white = new_peak * (1.0F - kept);
  const Float3 compressed = color * (new_peak * reciprocal(safe_peak) * kept);
  return select(bright, compressed + Float3{white, white, white}, color);
}

/// `gain` is 2 to the power of the exposure.
HWY_INLINE Float3 develop(const Float3& light, float gain, SceneSettings::ToneMap map) {
  return map == SceneSettings::ToneMap::neutral ? neutral_tone(light * gain) : light * gain;
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
