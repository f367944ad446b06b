// Making and inspecting textures.
#include "trama/texture/texture.h"

#include "trama/core/error.h"
#include "trama/core/limits.h"
#include "trama/image/image_file.h"

namespace trama {
namespace {

/// Shared nodes are evaluated each time they are met, so a small graph can stand for a huge tree.
constexpr int max_nodes = 4096;
constexpr int max_octaves = 16;

ColorSpline fire_colors() {
  return {{{0.0F, {5.0F, 4.2F, 2.4F}},
           {0.35F, {4.0F, 2.0F, 0.3F}},
           {0.65F, {2.6F, 0.55F, 0.03F}, 0.95F},
           {0.85F, {1.2F, 0.1F, 0.005F}, 0.55F},
           {1.0F, {0, 0, 0}, 0}}};
}

void require_ordered(const ColorSpline& spline) {
  if (spline.stops.empty() || !std::ranges::is_sorted(spline.stops, {}, &ColorStop::position)) {
    throw RequestError("", "a colour spline has no stops, or has them out of order",
                       "List at least one, by rising position");
  }
}

void require_size(const Placement& placement) {
  if (!(std::abs(placement.size_m) >= 1e-9F)) {
    throw RequestError("", "a texture has no size", "Give it a size above 0");
  }
}

void check(TextureSource& source) {
  if (const Mapping* mapping = mapping_of(source)) require_size(mapping->placement);
  if (const auto* image = std::get_if<ImageTexture>(&source); image && !image->image) {
    throw RequestError("", "an image texture has no image", "");
  }
  if (const auto* ramp = std::get_if<RampTexture>(&source)) require_ordered(ramp->colors);
  if (auto* flame = std::get_if<FlameTexture>(&source)) {
    if (flame->colors.stops.empty()) flame->colors = fire_colors();
    require_ordered(flame->colors);
  }
  if (const auto* noise = std::get_if<NoiseTexture>(&source)) {
    require_size(noise->solid.placement);
    if (noise->solid.octaves < 1 || noise->solid.octaves > max_octaves) {
      throw RequestError("",
                         "noise cannot have " + std::to_string(noise->solid.octaves) + " octaves",
                         "Give it 1 to " + std::to_string(max_octaves));
    }
  }
}

/// Whether 8 bits would lose something of the file that matters.
bool needs_floats(ByteView bytes, bool is_color) {
  const std::string_view head = text_of(bytes);
  const bool is_exr = head.starts_with("\x76\x2F\x31\x01");
  const bool is_deep_png = head.starts_with("\x89PNG") && head.size() > 24 && head[24] == 16;
  const bool is_tiff = head.starts_with("II") || head.starts_with("MM");
  return is_exr || head.starts_with("#?") || (!is_color && (is_deep_png || is_tiff));
}

}  // namespace

std::array<Vec3, 4> segment_cubics(const ColorSpline& spline, std::size_t stop) {
  const std::vector<ColorStop>& stops = spline.stops;
  const auto span = [&](std::size_t i) { return stops[i + 1].position - stops[i].position; };
  std::array<Vec3, 4> cubics;
  for (int c = 0; c < 4; ++c) {
    const auto rise = [&](std::size_t i) {
      return c < 3 ? stops[i + 1].color[c] - stops[i].color[c]
                   : stops[i + 1].alpha - stops[i].alpha;
    };
    // The harmonic mean of the slopes on both sides never overshoots (Fritsch and Butland 1984).
    const auto slope = [&](std::size_t i) {
      if (i == 0 || i + 1 == stops.size() || span(i - 1) <= 0 || span(i) <= 0) return 0.0F;
      const float before = rise(i - 1) / span(i - 1);
      const float after = rise(i) / span(i);
      return before * after > 0 ? 2 * before * after / (before + after) : 0.0F;
    };
    const float in = slope(stop) * span(stop);
    const float out = slope(stop + 1) * span(stop);
    cubics[c] = spline.interpolation == ColorSpline::Interpolation::smooth
                    ? Vec3{in, 3 * rise(stop) - 2 * in - out, in + out - 2 * rise(stop)}
                    : Vec3{rise(stop), 0, 0};
  }
  return cubics;
}

Texture make_texture(TextureSource source) {
  check(source);
  TextureNode node{std::move(source)};
  for (const Texture* input : inputs_of(node.source)) {
    if (!input->node) continue;
    node.size += input->node->size;
    node.depth = std::max(node.depth, input->node->depth + 1);
  }
  if (node.depth > limits::nesting || node.size > max_nodes) {
    throw LimitError("",
                     "a texture is made of more than " + format_count(max_nodes) +
                         " others, or nests more than " + std::to_string(limits::nesting) + " deep",
                     "Simplify it");
  }
  Texture texture;
  texture.node = std::make_shared<const TextureNode>(std::move(node));
  return texture;
}

Texture marble_texture(const Solid& solid, float distortion, ColorSpline colors) {
  if (colors.stops.empty()) {
    colors.stops = {{0.0F, {0.10F, 0.11F, 0.13F}},
                    {0.03F, {0.33F, 0.34F, 0.37F}},
                    {0.16F, {0.64F, 0.64F, 0.65F}},
                    {0.5F, {0.79F, 0.78F, 0.76F}},
                    {1.0F, {0.86F, 0.85F, 0.82F}}};
  }
  const Texture veins = make_texture(NoiseTexture{NoiseTexture::Kind::marble, solid, distortion});
  return make_texture(RampTexture{veins, std::move(colors)});
}

Texture cloud_texture(const Solid& solid, float cover, ColorSpline colors) {
  if (colors.stops.empty()) {
    // Turbulence lies mostly between 0.15 and 0.9.
    const float edge = mix(0.75F, -0.1F, cover);
    colors.stops = {
        {edge, grey(1), 0}, {edge + 0.35F, grey(1), 0.85F}, {edge + 0.8F, grey(0.9F), 1}};
  }
  const Texture density = make_texture(NoiseTexture{NoiseTexture::Kind::turbulence, solid});
  return make_texture(RampTexture{density, std::move(colors)});
}

std::shared_ptr<const ImagePyramid> decode_texture_image(ByteView bytes, const std::string& name,
                                                         bool is_color) {
  if (needs_floats(bytes, is_color)) {
    const Encoding encoding = is_color ? Encoding{} : linear_encoding;
    return std::make_shared<const ImagePyramid>(decode_image(bytes, name, encoding));
  }
  return std::make_shared<const ImagePyramid>(decode_byte_image(bytes, name), is_color);
}

std::vector<const Texture*> inputs_of(const TextureSource& source) {
  if (const auto* ramp = std::get_if<RampTexture>(&source)) return {&ramp->input};
  if (const auto* it = std::get_if<MixTexture>(&source)) return {&it->from, &it->to, &it->amount};
  if (const auto* it = std::get_if<ProductTexture>(&source)) return {&it->first, &it->second};
  return {};
}

const Mapping* mapping_of(const TextureSource& source) {
  if (const auto* image = std::get_if<ImageTexture>(&source)) return &image->mapping;
  if (const auto* pattern = std::get_if<PatternTexture>(&source)) return &pattern->mapping;
  if (const auto* flame = std::get_if<FlameTexture>(&source)) return &flame->mapping;
  const auto* noise = std::get_if<NoiseTexture>(&source);
  return noise != nullptr && noise->solid.is_mapped ? &noise->solid.mapping : nullptr;
}

bool is_animated(const Texture& texture) {
  if (!texture.node) return false;
  const TextureSource& source = texture.node->source;
  if (const auto* noise = std::get_if<NoiseTexture>(&source)) return noise->solid.speed != 0;
  if (const auto* flame = std::get_if<FlameTexture>(&source)) return flame->speed != 0;
  return std::ranges::any_of(inputs_of(source), [](const Texture* it) { return is_animated(*it); });
}

}  // namespace trama
