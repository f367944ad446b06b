#pragma once

#include "trama/capture/open_capture.h"

// Corrects the faults of a real rig, so that every model is fitted to photographs as an ideal one
// would have taken them: a steady camera, and equal lamps that are far away.
namespace trama {

/// What the files state about one photograph. A number is 0 where they do not.
struct ShotNote {
  /// As messages quote it.
  std::string name;
  /// Its place in the list.
  std::size_t record = 0;
  float intensity = 0;
  float exposure = 0;
  float light_distance_mm = 0;
};

/// Where a capture's texels lie on the sample. The unit is the width of the uncropped images, the
/// origin is their middle, and y points up.
struct Framing {
  Vec2 top_left;
  Vec2 size;

  /// `place` runs from 0,0 at the capture's top left corner to 1,1 at the opposite one.
  Vec3 point_at(Vec2 place) const {
    return {top_left.x + place.x * size.x, top_left.y - place.y * size.y, 0};
  }
};

/// The framing of stored images of this size, once they are turned and cropped.
Framing framing_of(int stored_width, int stored_height, const CaptureOptions& options);

struct RigNotes {
  /// One for each shot.
  std::vector<ShotNote> shots;
  Framing framing;
  /// Whether the capture is a set of photographs. Containers hold what a laboratory has processed.
  bool is_photographs = false;
};

/// Gives `capture` with its corrections made, and listed among its findings. A photograph that
/// needs none keeps its exact values. Warns of the faults that it finds.
std::shared_ptr<const Capture> correct_rig(std::shared_ptr<const Capture> capture,
                                           const RigNotes& notes, const CaptureOptions& options,
                                           const Progress& progress);

/// The topic of each finding that tells of a correction or a fault starts with this.
inline constexpr std::string_view rig_topic = "rig ";

}  // namespace trama
