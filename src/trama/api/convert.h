#pragma once

#include "trama/api/material.h"
#include "trama/capture/directions/direction.h"
#include "trama/image/image.h"

// Between the public types and the library's own. This header is not installed.
namespace trama::api {

inline Vec3 to_vec3(Vector vector) { return {vector.x, vector.y, vector.z}; }

inline Direction to_direction(Angles angles) {
  if (angles.theta >= 0 && angles.theta <= 90 && std::isfinite(angles.phi))
    return {angles.theta, angles.phi};
  throw RequestError("", "a direction is not above the sample",
                     "Give theta from 0 to 90 degrees, and a finite phi");
}

inline Picture to_picture(const Image& image) {
  return {image.width(),
          image.height(),
          image.channels(),
          {image.values().begin(), image.values().end()}};
}

}  // namespace trama::api
