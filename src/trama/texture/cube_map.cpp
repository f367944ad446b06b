// Converts between cube maps, in their usual layouts, and latitude-longitude maps.
#include "trama/texture/cube_map.h"

#include "trama/core/error.h"
#include "trama/core/parallel.h"

namespace trama {
namespace {

struct Cell {
  int column;
  int row;
  bool is_upside_down = false;
};

struct Grid {
  int columns;
  int rows;
  std::array<Cell, 6> faces;
};

Grid grid_of(EnvironmentLayout layout) {
  using enum EnvironmentLayout;
  switch (layout) {
    case openexr_cube:
      return {1, 6, {{{0, 0}, {0, 1}, {0, 2, true}, {0, 3, true}, {0, 4}, {0, 5}}}};
    case cross:
      return {4, 3, {{{0, 1}, {2, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}}}};
    case vertical_cross:
      return {3, 4, {{{0, 1}, {2, 1}, {1, 0}, {1, 2}, {1, 1}, {1, 3, true}}}};
    // OpenGL's axes are left-handed: what it calls +x is to the right of +z, and is our -x.
    case strip:
      return {6, 1, {{{1, 0}, {0, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}}}};
    case lat_long:
      break;
  }
  throw RequestError("", "a latitude-longitude map has no faces", "");
}

/// Calls `visit(face, x, y, packed_x, packed_y)` for each pixel of each face.
template <typename Visit>
void for_each_pixel(const Grid& grid, int side, const Visit& visit) {
  for (int face = 0; face < 6; ++face) {
    const Cell cell = grid.faces[face];
    const auto turned = [&](int i) { return cell.is_upside_down ? side - 1 - i : i; };
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        visit(face, x, y, cell.column * side + turned(x), cell.row * side + turned(y));
      }
    }
  }
}

Rgb bilinear(const Image& image, Vec2 uv, bool wraps) {
  const float x = uv.x * image.width() - 0.5F;
  const float y = uv.y * image.height() - 0.5F;
  const int left = std::floor(x);
  const int top = std::floor(y);
  const auto at = [&](int column, int row) {
    return image.rgb(wraps ? wrap(column, image.width()) : std::clamp(column, 0, image.width() - 1),
                     std::clamp(row, 0, image.height() - 1));
  };
  return mix(mix(at(left, top), at(left + 1, top), x - left),
             mix(at(left, top + 1), at(left + 1, top + 1), x - left), y - top);
}

Rgb look_up(const CubeMap& cube, Vec3 direction) {
  const Vec3 size = max(direction, -direction);
  const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  const int face = 2 * axis + (direction[axis] < 0);
  const CubeCamera camera = cube_camera(face);
  const Vec2 on_face{dot(direction, cross(camera.forward, camera.up)), -dot(direction, camera.up)};
  return bilinear(cube[face], on_face * (0.5F / size[axis]) + Vec2{0.5F, 0.5F}, false);
}

/// Each pixel is the mean of `color(uv)` over a grid of `taps` x `taps`.
template <typename Color>
Image draw(int width, int height, int taps, const Color& color) {
  Image image(width, height);
  parallel_for(height, [&](std::size_t y) {
    for (int x = 0; x < width; ++x) {
      Rgb sum;
      for (int row = 0; row < taps; ++row) {
        for (int column = 0; column < taps; ++column) {
          sum +=
              color(Vec2{(x + (column + 0.5F) / taps) / width, (y + (row + 0.5F) / taps) / height});
        }
      }
      image.set_rgb(x, y, sum / (taps * taps));
    }
  });
  return image;
}

/// Enough that no pixel of the source, which may be the sun, falls between them.
int taps_for(float shrinking) { return std::max(static_cast<int>(std::ceil(1.5F * shrinking)), 1); }

}  // namespace

CubeCamera cube_camera(int face) {
  constexpr std::array<CubeCamera, 6> cameras{{{{1, 0, 0}, {0, 1, 0}},
                                               {{-1, 0, 0}, {0, 1, 0}},
                                               {{0, 1, 0}, {0, 0, -1}},
                                               {{0, -1, 0}, {0, 0, 1}},
                                               {{0, 0, 1}, {0, 1, 0}},
                                               {{0, 0, -1}, {0, 1, 0}}}};
  return cameras.at(face);
}

std::optional<EnvironmentLayout> layout_of(int width, int height) {
  using enum EnvironmentLayout;
  if (std::abs(width - 2 * height) <= 1) return lat_long;
  for (const EnvironmentLayout layout : {openexr_cube, cross, vertical_cross, strip}) {
    const Grid grid = grid_of(layout);
    if (width % grid.columns == 0 && width / grid.columns * grid.rows == height) return layout;
  }
  return std::nullopt;
}

CubeMap unpack_cube(const Image& image, EnvironmentLayout layout) {
  const Grid grid = grid_of(layout);
  if (layout_of(image.width(), image.height()) != layout) {
    throw RequestError("", "the image does not have the shape of this cube layout", "");
  }
  const int side = image.width() / grid.columns;
  CubeMap cube;
  cube.fill(Image(side, side));
  for_each_pixel(grid, side, [&](int face, int x, int y, int packed_x, int packed_y) {
    cube[face].set_rgb(x, y, image.rgb(packed_x, packed_y));
  });
  return cube;
}

Image pack_cube(const CubeMap& cube, EnvironmentLayout layout) {
  const Grid grid = grid_of(layout);
  const int side = cube[0].width();
  Image image(grid.columns * side, grid.rows * side);
  for_each_pixel(grid, side, [&](int face, int x, int y, int packed_x, int packed_y) {
    image.set_rgb(packed_x, packed_y, cube[face].rgb(x, y));
  });
  return image;
}

Image lat_long_from_cube(const CubeMap& cube, int width) {
  if (width == 0) width = 4 * cube[0].width();
  return draw(width, std::max(width / 2, 1), taps_for(4.0F * cube[0].width() / width),
              [&](Vec2 uv) { return look_up(cube, lat_long_direction(uv)); });
}

CubeMap cube_from_lat_long(const Image& lat_long, int side) {
  if (side == 0) side = std::max(lat_long.width() / 4, 1);
  CubeMap cube;
  for (int face = 0; face < 6; ++face) {
    const CubeCamera camera = cube_camera(face);
    const Vec3 right = cross(camera.forward, camera.up);
    cube[face] = draw(side, side, taps_for(lat_long.width() / (pi * side)), [&](Vec2 uv) {
      const Vec3 direction = camera.forward + right * (2 * uv.x - 1) + camera.up * (1 - 2 * uv.y);
      return bilinear(lat_long, lat_long_uv(direction), true);
    });
  }
  return cube;
}

Image turn_lat_long(const Image& lat_long, float rotation_deg) {
  if (rotation_deg == 0) return lat_long;
  const Vec2 shift{rotation_deg / 360, 0};
  return draw(lat_long.width(), lat_long.height(), 1,
              [&](Vec2 uv) { return bilinear(lat_long, uv + shift, true); });
}

Image enlarge_lat_long(const Image& lat_long, int width) {
  return draw(width, width / 2, 1, [&](Vec2 uv) { return bilinear(lat_long, uv, true); });
}

Vec3 lat_long_direction(Vec2 uv) {
  const float longitude = 2 * pi * (0.5F - uv.x);
  const float radius = std::sin(pi * uv.y);
  return {radius * std::sin(longitude), std::cos(pi * uv.y), radius * std::cos(longitude)};
}

Vec2 lat_long_uv(Vec3 direction) {
  const float radius = std::sqrt(square(direction.x) + square(direction.z));
  return {0.5F - std::atan2(direction.x, direction.z) / (2 * pi),
          std::atan2(radius, direction.y) / pi};
}

}  // namespace trama
