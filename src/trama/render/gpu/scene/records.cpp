#include "trama/render/gpu/scene/records.h"

namespace trama::gpu {
namespace {

using shader::number_of;

std::vector<Quad> rows_of(const program::NoiseParameters& noise) {
  return {make_quad(noise.kind, noise.octaves, noise.seed, noise.is_mapped),
          make_quad(noise.speed, noise.distortion, 0, 0)};
}

std::vector<Quad> rows_of(const program::Spline& spline) {
  std::vector<Quad> rows{make_quad(spline.segments.size()),
                         std::bit_cast<Quad>(spline.first_color)};
  for (const auto& [span, rises] : spline.segments) {
    rows.push_back(std::bit_cast<Quad>(span));
    for (const program::Numbers& rise : rises) rows.push_back(std::bit_cast<Quad>(rise));
  }
  return rows;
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
  return add_once({make_quad(number_of(mapping.shape), mapping.lookup == Mapping::Lookup::normal,
                             mapping.front_only, 0),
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
  std::vector<Quad> rows{
      make_quad(address, image.width(), image.height(), levels.size() - 1),
      make_quad(number_of(texture.wrap_u), number_of(texture.wrap_v), number_of(texture.filter),
                number_of(image.format()) + (by_alpha ? weighs_by_alpha : 0))};
  rows.resize(2 + (levels.size() + 3) / 4);
  for (std::size_t i = 0; i < levels.size(); ++i) rows[2 + i / 4][i % 4] = levels[i].offset;
  return add_once(rows);
}

uint Records::of(const program::NoiseParameters& noise) { return add_once(rows_of(noise)); }

uint Records::of(const program::Spline& spline) { return add_once(rows_of(spline)); }

uint Records::of(const program::NoiseParameters& noise, const program::Spline& spline) {
  std::vector<Quad> rows = rows_of(noise);
  std::ranges::copy(rows_of(spline), std::back_inserter(rows));
  return add_once(rows);
}

}  // namespace trama::gpu
