#include "trama/export/gltf/expressible.h"

#include "trama/core/exhaustive.h"

namespace trama::gltf_export {
namespace {

/// The texture that the vertex colours multiply, or null.
const Texture* under_vertex_colors(const Texture& texture) {
  const auto* product = node_as<ProductTexture>(texture);
  const bool is_bare = texture.color == grey(1) && texture.channel == Texture::Channel::all;
  return product && is_bare && node_as<VertexColorTexture>(product->second) ? &product->first
                                                                            : nullptr;
}

/// The base colour of a plain surface, and the emission of any other.
const Texture& main_color(const Surface& surface) {
  const auto* plain = std::get_if<PlainMaterial>(&surface.material);
  return plain != nullptr ? plain->base_color : surface.emission;
}

bool can_map(const ImageTexture& image) {
  const Mapping& mapping = image.mapping;
  return image.wrap_u != Wrap::border && image.wrap_v != Wrap::border &&
         mapping.homography == Homography{} && !mapping.front_only && mapping.reach_m == 0;
}

/// glTF has only constants and images, so every other kind of texture is painted.
bool is_constant_or_image(const Texture& texture) {
  const auto* image = node_as<ImageTexture>(texture);
  return !texture.node || (image != nullptr && can_map(*image));
}

/// Whether glTF has the surface's kind of material, and can pack its inputs into channels.
bool has_expressible_material(const Surface& surface) {
  return std::visit(
      Overloaded{[](const PlainMaterial& plain) {
                   return can_share(plain.roughness, plain.metalness) &&
                          can_share(plain.anisotropy, plain.anisotropy_turns);
                 },
                 [](const Unlit&) { return true; }, [](const MappedMaterial&) { return false; },
                 [](const SurfaceMix&) { return false; }},
      surface.material);
}

}  // namespace

const Texture& color_of(const Surface& surface) {
  const Texture& color = main_color(surface);
  const Texture* under = under_vertex_colors(color);
  return under != nullptr ? *under : color;
}

std::pair<const Texture*, float> occlusion_of(const Surface& surface) {
  const auto* mixed = node_as<MixTexture>(surface.occlusion);
  if (mixed && is_constant(mixed->from, 1) && !mixed->amount.node)
    return {&mixed->to, mixed->amount.color.x};
  return {&surface.occlusion, 1};
}

bool can_share(const Texture& a, const Texture& b) {
  const auto* first = node_as<ImageTexture>(a);
  const auto* second = node_as<ImageTexture>(b);
  const auto layout = [](const ImageTexture& it) {
    return std::tuple(it.mapping, it.wrap_u, it.wrap_v, it.image->width(), it.image->height());
  };
  return first == nullptr || second == nullptr || layout(*first) == layout(*second);
}

bool has_vertex_colors(const Surface& surface) {
  return under_vertex_colors(main_color(surface)) != nullptr;
}

bool is_expressible(const Surface& surface) {
  if (!has_expressible_material(surface)) return false;
  if (surface.bump || (surface.normal_map && !can_map(surface.normal_map->image))) return false;
  for (const Texture* texture : textures_of(surface)) {
    if (texture == &main_color(surface)) texture = &color_of(surface);
    if (texture == &surface.occlusion) texture = occlusion_of(surface).first;
    if (!is_constant_or_image(*texture)) return false;
  }
  return can_share(color_of(surface), surface.opacity);
}

}  // namespace trama::gltf_export
