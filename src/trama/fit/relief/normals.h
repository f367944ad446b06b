#pragma once

#include "trama/fit/relief/photos.h"

namespace trama::relief {

struct MatteFit {
  Image normals;
  /// The luminance of the diffuse albedo: 0 where the photographs are black.
  Image albedo;
};

/// Photometric stereo on the guides: I = albedo (n . l) + ambient, without each texel's shadowed,
/// hidden and highlighted samples. `heights` say where those texels lie, and may be flat.
MatteFit fit_normals(const Photos& photos, const HeightTable& heights, const Progress& progress);

}  // namespace trama::relief
