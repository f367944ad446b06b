#pragma once

#include <utility>

#include "trama/material/surface/surface.h"

// Which surfaces glTF's materials can express, and where their inputs are. All others are painted.
namespace trama::gltf_export {

/// Whether the surface is plain or unlit, and each input a constant or an image that glTF can map.
/// The base colour may be multiplied by the vertex colours.
bool is_expressible(const Surface& surface);
bool has_vertex_colors(const Surface& surface);

/// The texture's node if it is of this kind, and otherwise null.
template <typename Kind>
const Kind* node_as(const Texture& texture) {
  return texture.node ? std::get_if<Kind>(&texture.node->source) : nullptr;
}

/// What becomes the base colour of a plain or unlit surface, without its vertex colours.
const Texture& color_of(const Surface& surface);
/// The occlusion's image and its strength, which glTF applies as a mix from 1.
std::pair<const Texture*, float> occlusion_of(const Surface& surface);
/// Whether the two can be channels of one image.
bool can_share(const Texture& a, const Texture& b);

}  // namespace trama::gltf_export
