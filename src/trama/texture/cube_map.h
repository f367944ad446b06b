#pragma once

#include <array>
#include <optional>

#include "trama/image/image.h"

namespace trama {

/// Six square pictures taken from one point with a field of view of 90 degrees, towards +x, -x, +y,
/// -y, +z and -z. None is mirrored.
using CubeMap = std::array<Image, 6>;

/// The camera of one face. The picture's right is cross(forward, up).
struct CubeCamera {
  Vec3 forward;
  Vec3 up;
};
CubeCamera cube_camera(int face);

/// How one image holds an environment.
enum class EnvironmentLayout {
  /// 2 : 1.
  lat_long,
  /// 1 : 6, as OpenEXR defines it.
  openexr_cube,
  /// 4 : 3, with +z second in the row.
  cross,
  /// 3 : 4, with -z upside down at the foot.
  vertical_cross,
  /// 6 : 1, in the order of OpenGL's faces.
  strip,
};

/// The layout that has this shape, if any.
std::optional<EnvironmentLayout> layout_of(int width, int height);

/// `image` must have the layout's shape.
CubeMap unpack_cube(const Image& image, EnvironmentLayout layout);
Image pack_cube(const CubeMap& cube, EnvironmentLayout layout);

/// Both average over each new pixel. A size of 0 keeps the detail.
Image lat_long_from_cube(const CubeMap& cube, int width = 0);
CubeMap cube_from_lat_long(const Image& lat_long, int side = 0);

/// A latitude-longitude map turned as by Environment::rotation_deg, and one interpolated to a
/// greater width.
Image turn_lat_long(const Image& lat_long, float rotation_deg);
Image enlarge_lat_long(const Image& lat_long, int width);

/// The direction at (u, v) of a latitude-longitude map, both in 0...1 from its top left corner.
Vec3 lat_long_direction(Vec2 uv);
Vec2 lat_long_uv(Vec3 direction);

}  // namespace trama
