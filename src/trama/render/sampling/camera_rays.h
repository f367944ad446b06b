#pragma once

#include "trama/scene/camera.h"

namespace trama {

/// A camera as rays. The one through (x, y), in pixels from the picture's top left corner, starts
/// at origin + x * origin_dx + y * origin_dy. Its direction, not of unit length, follows likewise.
struct CameraRays {
  Vec3 origin;
  Vec3 origin_dx;
  Vec3 origin_dy;
  Vec3 direction;
  Vec3 direction_dx;
  Vec3 direction_dy;

  Vec3 origin_at(Vec2 pixel) const { return origin + origin_dx * pixel.x + origin_dy * pixel.y; }
  Vec3 direction_at(Vec2 pixel) const {
    return normalize(direction + direction_dx * pixel.x + direction_dy * pixel.y);
  }
};

CameraRays camera_rays(const Camera& camera, int width, int height);

/// The camera of one face of a CubeMap.
Camera cube_face_camera(Vec3 position, int face);

}  // namespace trama
