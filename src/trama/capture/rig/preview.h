#pragma once

#include <functional>

#include "trama/capture/capture.h"
#include "trama/capture/rig/motion.h"
#include "trama/core/progress.h"

namespace trama {

/// The luminance of a part of a photograph.
struct Patch {
  Image image;
  /// Where its first pixel lies, as Motion counts points.
  Vec2 origin;
  /// Texels from one pixel to the next.
  float step = 1;
};

/// All that the inspection keeps of a photograph: some hundreds of kilobytes, whatever its size.
struct Preview {
  std::size_t shot = 0;
  Vec3 light;
  Vec3 view;
  Patch overview;
  /// Small windows at full size. There are none if the overview is at full size.
  std::vector<Patch> windows;
  /// The share of the texels that have a channel at the top of its range.
  float clipped_share = 0;
  /// What alignment has found.
  Motion motion;
};

/// The previews of one view.
using Previews = std::vector<Preview>;

/// Decodes one photograph. Its windows follow `motion`, so that they show the same part of the
/// sample as those of a steady one.
Preview take_preview(const Capture& capture, std::size_t shot, Motion motion = {});

/// As parallel_for(), on so few threads that each may decode a photograph of `capture`.
void for_each_photograph(const Capture& capture, std::size_t count,
                         const std::function<void(std::size_t)>& body, const Progress& progress);

/// Halved until no side is above `side`.
Patch halved(Patch patch, int side);

/// Each pixel's difference from its surroundings, as a share of them. It does not depend on the
/// lamp's strength or fall-off.
Patch contrast_of(const Patch& patch);

/// Up to `count` of the others, from the one whose light is nearest to that of `previews[index]`.
std::vector<std::size_t> nearest_lights(const Previews& previews, std::size_t index,
                                        std::size_t count);

/// The angle in degrees by which a level sample would have to tilt to mirror the lamp.
float angle_from_mirror_deg(const Preview& preview);

}  // namespace trama
