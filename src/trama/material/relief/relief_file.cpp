// The RELF chunk: each map as planes of quantised numbers.
#include "trama/material/container/planes.h"
#include "trama/material/relief/direction_square.h"
#include "trama/material/relief/relief_data.h"

namespace trama {
namespace {

/// Small enough that the difference of two codes fits a plane.
constexpr float largest_code = 16'000;
constexpr float largest_step = 1e6F;

/// How a map's values become the numbers that are rounded, and back.
struct Curve {
  float (*encode)(float);
  float (*decode)(float);
};
constexpr Curve straight{[](float x) { return x; }, [](float x) { return x; }};
constexpr Curve square_root{[](float x) { return std::sqrt(std::max(x, 0.0F)); },
                            [](float x) { return square(std::clamp(x, 0.0F, 1e3F)); }};
constexpr Curve logarithm{[](float x) { return std::log2(x); },
                          [](float x) { return std::exp2(std::clamp(x, -8.0F, 8.0F)); }};

/// Red and blue are stored as their differences from green.
Bytes pack_map(const Image& map, Curve curve, float step) {
  std::vector<float> numbers(map.values().size());
  std::ranges::transform(map.values(), numbers.begin(), curve.encode);
  for (const float number : numbers) step = std::max(step, std::abs(number) / largest_code);
  step = std::min(step, largest_step);
  const std::size_t channels = map.channels();
  std::vector<Plane> planes(channels, Plane(map.pixel_count()));
  for (std::size_t i = 0; i < map.pixel_count(); ++i) {
    const auto code = [&](std::size_t c) { return std::lrint(numbers[i * channels + c] / step); };
    for (std::size_t c = 0; c < channels; ++c) {
      planes[c][i] = static_cast<std::int16_t>(code(c) - (channels == 3 && c != 1 ? code(1) : 0));
    }
  }
  ByteWriter to;
  to.write(step);
  write_planes(to, planes, map.width());
  return to.release();
}

Image read_map(ByteReader& from, int width, int height, int channels, Curve curve) {
  const float step = from.read_float("a quantisation step", 0, largest_step);
  const std::vector<Plane> planes = read_planes(from, channels, width, height);
  Image map(width, height, channels);
  for (std::size_t i = 0; i < map.pixel_count(); ++i) {
    for (int c = 0; c < channels; ++c) {
      const int code = planes[c][i] + (channels == 3 && c != 1 ? planes[1][i] : 0);
      map.values()[i * channels + c] = curve.decode(code * step);
    }
  }
  return map;
}

/// The stereographic projection keeps its precision up to the horizon.
Image project(const Image& normals, int axis) {
  Image projected(normals.width(), normals.height(), 1);
  for (std::size_t i = 0; i < normals.pixel_count(); ++i) {
    projected.values()[i] = normals.values()[3 * i + axis] / (1 + normals.values()[3 * i + 2]);
  }
  return projected;
}

Image unproject(const Image& xs, const Image& ys) {
  Image normals(xs.width(), xs.height());
  for (int y = 0; y < xs.height(); ++y) {
    for (int x = 0; x < xs.width(); ++x) {
      const Vec2 p{xs.at(x, y), ys.at(x, y)};
      normals.set_rgb(x, y, normalize({2 * p.x, 2 * p.y, std::max(1 - dot(p, p), 0.01F)}));
    }
  }
  return normals;
}

/// A power of two near the square root of the brightness. Colour steps follow it, so that a dark
/// capture loses no more than a bright one.
float exposure(const ReliefReflectance& reflectance) {
  double sum = 0;
  for (const float value : reflectance.diffuse.values()) sum += value;
  for (const float value : reflectance.ambient.values()) sum += value;
  const double mean = std::max(sum / reflectance.diffuse.values().size(), 1e-6);
  return static_cast<float>(std::exp2(std::round(std::log2(mean) / 2)));
}

}  // namespace

std::vector<Bytes> pack_relief_maps(const ReliefData& data) {
  const auto& [geometry, reflectance, coarseness] = data;
  const float color_step = coarseness * exposure(reflectance) / 128;
  return {pack_map(geometry.heights, straight, coarseness / (64.0F * data.width())),
          pack_map(project(geometry.normals, 0), straight, coarseness / 512),
          pack_map(project(geometry.normals, 1), straight, coarseness / 512),
          pack_map(reflectance.diffuse, square_root, color_step),
          pack_map(reflectance.ambient, square_root, color_step),
          pack_map(reflectance.specular, square_root, color_step / 2),
          pack_map(reflectance.roughness, logarithm, std::min(coarseness / 32, 2.0F))};
}

Bytes pack_relief(const ReliefData& data) {
  const auto& [geometry, reflectance, coarseness] = data;
  ByteWriter to;
  to.write_count(geometry.periodic ? 1 : 0);
  to.write(reflectance.penumbra);
  to.write(coarseness);
  for (const Bytes& map : pack_relief_maps(data)) to.append(map);
  to.write_count(reflectance.response.empty() ? 0 : 1);
  if (!reflectance.response.empty())
    to.append(pack_map(reflectance.response, logarithm, coarseness / 64));
  return to.release();
}

ReliefData unpack_relief(ByteReader from, int width, int height) {
  ReliefData data;
  auto& [geometry, reflectance, coarseness] = data;
  geometry.periodic = from.read_count("the tiling flag", 0, 1) == 1;
  reflectance.penumbra = from.read_float("the penumbra", 0.001F, 1);
  coarseness = from.read_float("the coarseness", 0.001F, 1e9F);
  geometry.heights = read_map(from, width, height, 1, straight);
  const Image xs = read_map(from, width, height, 1, straight);
  geometry.normals = unproject(xs, read_map(from, width, height, 1, straight));
  for (Image* map : {&reflectance.diffuse, &reflectance.ambient, &reflectance.specular}) {
    *map = read_map(from, width, height, 3, square_root);
  }
  reflectance.roughness = read_map(from, width, height, 1, logarithm);
  if (from.read_count("the response flag", 0, 1) == 1) {
    reflectance.response =
        read_map(from, direction_square::nodes, direction_square::nodes, 3, logarithm);
  }
  return data;
}

}  // namespace trama
