#pragma once

#include "trama/image/image.h"
#include "trama/scene/settings.h"

namespace trama {

/// How light becomes a picture.
struct Tone {
  /// In stops.
  float exposure = 0;
  /// `neutral` is Khronos PBR Neutral, which keeps hues and rolls highlights off towards white.
  SceneSettings::ToneMap map = SceneSettings::ToneMap::neutral;
};

inline Tone tone_of(const SceneSettings& settings) {
  return {settings.exposure, settings.tone_map};
}

/// Applies the exposure and then the tone map to an image of three or four channels. The result
/// is still linear, and its alpha is untouched.
Image develop(Image image, const Tone& tone);

}  // namespace trama
