// Making and inspecting textures.
#include "trama/texture/texture.h"

#include <utility>

#include <optional>

#include "trama/core/error.h"
#include "trama/core/limits.h"
#include "trama/texture/bump.h"
#include "trama/texture/texture_image.h"

namespace trama {
namespace {

/// Shared nodes are evaluated each time they are met, so a small graph can stand for a huge tree.
constexpr int max_nodes = 4096;
/// Each octave costs as much as the first, and the last of these adds only 2^-15 of its amplitude.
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

void require_octaves(int octaves) {
  if (octaves < 1 || octaves > max_octaves) {
    throw RequestError("", "noise cannot have " + std::to_string(octaves) + " octaves",
                       "Give it 1 to " + std::to_string(max_octaves));
  }
}

/// Throws RequestError for a node that cannot be evaluated, and fills in its defaults.
struct Checker {
  void operator()(ImageTexture& image) const {
    if (!image.image) throw RequestError("", "an image texture has no image", "");
  }
  void operator()(NoiseTexture& noise) const {
    require_size(noise.solid.placement);
    require_octaves(noise.solid.octaves);
  }
  void operator()(RampTexture& ramp) const { require_ordered(ramp.colors); }
  void operator()(FlameTexture& flame) const {
    if (flame.colors.stops.empty()) flame.colors = fire_colors();
    require_ordered(flame.colors);
  }
  void operator()(PatternTexture& /*pattern*/) const {}
  void operator()(MixTexture& /*mix*/) const {}
  void operator()(ProductTexture& /*product*/) const {}
  void operator()(VertexColorTexture& /*color*/) const {}
};

/// What the code that does not evaluate a node needs to know about it.
struct NodeTraits {
  std::vector<const Texture*> inputs;
  /// Its mapping and its size, if it has a size of its own.
  std::optional<BumpScale> scale;
  bool is_animated = false;
};

struct Describer {
  NodeTraits operator()(const ImageTexture& image) const {
    BumpScale scale{&image.mapping};
    // A step of half a texel each way smooths the creases of bilinear interpolation.
    scale.finest_step = 0.5F / std::sqrt(1.0F * image.image->width() * image.image->height());
    return {.scale = scale};
  }
  NodeTraits operator()(const PatternTexture& pattern) const {
    return {.scale = BumpScale{&pattern.mapping}};
  }
  NodeTraits operator()(const NoiseTexture& noise) const {
    const Solid& solid = noise.solid;
    return {.scale = BumpScale{solid.is_mapped ? &solid.mapping : nullptr, solid.placement.size_m},
            .is_animated = solid.speed != 0};
  }
  NodeTraits operator()(const FlameTexture& flame) const {
    return {.scale = BumpScale{&flame.mapping}, .is_animated = flame.speed != 0};
  }
  NodeTraits operator()(const RampTexture& ramp) const { return {{&ramp.input}}; }
  NodeTraits operator()(const MixTexture& it) const { return {{&it.from, &it.to, &it.amount}}; }
  NodeTraits operator()(const ProductTexture& it) const { return {{&it.first, &it.second}}; }
  NodeTraits operator()(const VertexColorTexture& /*color*/) const { return {}; }
};

NodeTraits traits_of(const TextureSource& source) { return std::visit(Describer{}, source); }

/// The scale of the first node that has one.
std::optional<BumpScale> find_scale(const Texture& texture) {
  if (!texture.node) return {};
  const NodeTraits node = traits_of(texture.node->source);
  if (node.scale) return node.scale;
  for (const Texture* input : node.inputs) {
    if (const auto found = find_scale(*input)) return found;
  }
  return {};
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
  std::visit(Checker{}, source);
  if (const Mapping* mapping = mapping_of(source)) require_size(mapping->placement);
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
  return decode_texture_image(bytes, name, is_color, {});
}

std::shared_ptr<const ImagePyramid> decode_texture_image(ByteView bytes, const std::string& name,
                                                         bool is_color, DecodeOptions options) {
  options.follows_profile &= is_color;
  Raster raster = decode_raster(bytes, name, options);
  if (needs_floats(bytes, is_color)) {
    const Encoding encoding = is_color ? Encoding{} : linear_encoding;
    return std::make_shared<const ImagePyramid>(
        image_from_raster(std::exchange(raster, {}), encoding));
  }
  return std::make_shared<const ImagePyramid>(byte_image_from_raster(std::move(raster)), is_color);
}

std::vector<const Texture*> inputs_of(const TextureSource& source) {
  return traits_of(source).inputs;
}

const Mapping* mapping_of(const TextureSource& source) {
  return traits_of(source).scale.value_or(BumpScale{}).mapping;
}

bool is_animated(const Texture& texture) {
  if (!texture.node) return false;
  const NodeTraits node = traits_of(texture.node->source);
  return node.is_animated ||
         std::ranges::any_of(node.inputs, [](const Texture* it) { return is_animated(*it); });
}

BumpScale bump_scale(const Texture& height) { return find_scale(height).value_or(BumpScale{}); }

}  // namespace trama
