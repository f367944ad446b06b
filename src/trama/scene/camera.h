#pragma once

#include "trama/core/vector.h"

namespace trama {

/// A pinhole camera.
struct Camera {
  Vec3 position{0, 0, 1};
  Vec3 target;
  Vec3 up{0, 1, 0};
  /// The angle from the picture's top to its bottom.
  float fov_deg = 35;
  /// Above 0, rays are parallel, and the picture is this many metres high.
  float orthographic_height = 0;
  friend bool operator==(const Camera&, const Camera&) = default;
};

/// The picture's right (tangent), its top (bitangent), and the way back from the target to the
/// camera (normal). It is sound also for a camera that looks along `up`: the top is then -z.
Frame camera_frame(const Camera& camera);

}  // namespace trama
