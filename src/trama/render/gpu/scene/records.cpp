#include "trama/render/gpu/scene/records.h"

namespace trama::gpu {
namespace {

void append_spline(const ColorSpline& spline, std::vector<Quad>& rows) {
  const std::vector<ColorStop>& stops = spline.stops;
  rows.push_back(make_quad(stops.size() - 1, 0, 0, 0));
  rows.push_back(make_quad(stops[0].color, stops[0].alpha));
  for (std::size_t i = 0; i + 1 < stops.size(); ++i) {
    const float start = stops[i].position;
    const float end = stops[i + 1].position;
    const bool is_step = spline.interpolation == ColorSpline::Interpolation::step || end <= start;
    rows.push_back(make_quad(start, end, is_step ? 1.0F : 0.0F, 0));
    const auto [red, green, blue, alpha] = segment_cubics(spline, i);
    for (int k = 0; k < 3; ++k) rows.push_back(make_quad(red[k], green[k], blue[k], alpha[k]));
  }
}

/// The texels of all levels.
std::span<const std::byte> bytes_of(const ImagePyramid& image) {
  const ImagePyramid::Level& last = image.levels().back();
  const std::size_t values = 4 * (last.offset + last.width * last.height);
  return image.format() == ImagePyramid::Format::floats
             ? std::as_bytes(std::span(image.floats(0).data(), values))
             : std::as_bytes(std::span(image.bytes(0).data(), values));
}

}  // namespace

uint Records::add_once(const std::vector<Quad>& rows) {
  const auto [entry, is_new] = known_.try_emplace(rows);
  if (is_new) entry->second = table_.add(rows);
  return entry->second;
}

uint Records::of(const Mapping& mapping) {
  const Placement& placement = mapping.placement;
  const auto [first, second, third] = mapping.homography.rows;
  const auto [to_u, to_v] = matrix_rows(mapping.transform);
  return add_once({make_quad(mapping.shape, mapping.lookup, mapping.front_only, 0),
                   make_quad(placement.center, 1 / placement.size_m),
                   make_quad(placement.axes.tangent, mapping.sharpness),
                   make_quad(placement.axes.bitangent, mapping.reach_m),
                   make_quad(placement.axes.normal, 0), make_quad(first, 0), make_quad(second, 0),
                   make_quad(third, 0), make_quad(to_u, 0), make_quad(to_v, 0)});
}

uint Records::of(const ImageTexture& texture) {
  const ImagePyramid& image = *texture.image;
  const auto levels = image.levels();
  const uint address = residents_.place(texture.image, [&] { return bytes_of(image); });
  const bool by_alpha = image.has_alpha() && image.format() != ImagePyramid::Format::linear_bytes;
  std::vector<Quad> rows{make_quad(address, image.width(), image.height(), levels.size() - 1),
                         make_quad(texture.wrap_u, texture.wrap_v, texture.filter,
                                   static_cast<int>(image.format()) + (by_alpha ? 4 : 0))};
  rows.resize(2 + (levels.size() + 3) / 4);
  for (std::size_t i = 0; i < levels.size(); ++i) rows[2 + i / 4][i % 4] = levels[i].offset;
  return add_once(rows);
}

uint Records::of(const NoiseTexture& texture) {
  const Solid& solid = texture.solid;
  const int octaves = texture.kind == NoiseTexture::Kind::noise ? 1 : solid.octaves;
  return add_once({make_quad(texture.kind, octaves, solid.seed, solid.is_mapped),
                   make_quad(solid.speed, texture.distortion, 0, 0)});
}

uint Records::of(const FlameTexture& texture) {
  constexpr int flame_kind = 4;
  constexpr int octaves = 4;
  std::vector<Quad> rows{make_quad(flame_kind, octaves, texture.seed, true),
                         make_quad(texture.speed, texture.distortion, 0, 0)};
  append_spline(texture.colors, rows);
  return add_once(rows);
}

uint Records::of(const ColorSpline& spline) {
  std::vector<Quad> rows;
  append_spline(spline, rows);
  return add_once(rows);
}

}  // namespace trama::gpu
