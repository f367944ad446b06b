#pragma once

#include "trama/fit/relief/photos.h"

namespace trama::relief {

/// For each texel, how much more of the grazing light it gets than its surroundings do, as a share.
/// This reveals the hollows of a pile or a knit, whose walls are too steep or too fuzzy to show in
/// the normals. It is zero without grazing lights.
Image openness(const Photos& photos);

/// The heights, stretched, raised, and deepened where `open` is low, so that the relief's own
/// pictures best match the photographs. Normals make a surface out to be flatter than it is, but
/// the lengths of shadows and the parallax between views tell its true depth. `max_rise` is in
/// texels.
Image calibrate_depth(const Photos& photos, const ReliefData& data, const Image& open,
                      float max_rise, const Progress& progress);

}  // namespace trama::relief
