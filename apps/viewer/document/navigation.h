#pragma once

#include "trama/scene/description.h"
#include "trama/scene/scene.h"

// Moving a camera and lights by hand. A place in the picture is in picture heights from its middle,
// with x to the right and y up.
namespace trama::viewer {

/// A description of just this camera.
CameraDescription fixed(const Camera& camera);

/// Where a point stands around a centre. Azimuth is anticlockwise from +z, seen from above.
struct Bearing {
  float azimuth_deg = 0;
  float elevation_deg = 0;
  float distance = 1;

  static Bearing of(Vec3 offset);
  Vec3 offset() const;
};

/// The subject follows a pointer that moves by `drag`. The camera stays upright.
Camera orbited(Camera camera, Vec2 drag);
Camera panned(Camera camera, Vec2 drag);
/// `factor` times nearer, within bounds set by the subject. What shows at `place` stays there.
Camera zoomed(Camera camera, float factor, Vec2 place, const Bounds& subject);

/// From the same side, with the whole subject filling a picture of any shape.
CameraDescription framing_all(const Camera& camera);
Camera framing(Camera camera, const Bounds& bounds, float aspect);

/// How far a point is in front of the camera.
float depth_of(const Camera& camera, Vec3 point);
/// A point behind the camera comes out far beyond the edge on its side.
Vec2 project(const Camera& camera, Vec3 point);
Vec3 unproject(const Camera& camera, Vec2 place, float depth);

/// For a new light: in the picture, in front of the subject, and apart from those before it.
Vec3 place_for_light(const Scene& scene);

/// The width in metres at which a part shows its measured material's tile, or 0 if it has none.
float shown_tile_width(const Scene& scene, std::uint32_t part);

}  // namespace trama::viewer
