#pragma once

#include <map>
#include <optional>
#include <string>

#include "trama/scene/assembly/assets.h"

namespace trama {

/// What a texture is being made for.
struct TextureUse {
  /// The bounds of the textured object. By default, mappings and solid textures span them.
  Bounds object;
  bool is_color = false;
  /// A decal's images do not repeat, and its planes print only on what faces them.
  bool is_decal = false;
  float decal_reach = 0;
  /// Lays the images and patterns that have no mapping of their own.
  const Mapping* tiling = nullptr;
};

/// `size` takes the place of the description's own.
Mapping make_mapping(const MappingDescription& description, const Bounds& object, float size);
/// For a mapping whose unit square is square on the surface: makes room for an image that is
/// `aspect` times as wide as it is high, keeping its width and its middle.
Mapping with_aspect(Mapping mapping, float aspect);
/// Whether the texture can be less than opaque, inside its bounds.
bool has_alpha(const Texture& texture);

/// Makes the textures of a description in which find_look_fault() finds nothing.
class TextureMaker {
 public:
  TextureMaker(const SceneDescription& description, Assets& assets)
      : description_(description), assets_(assets) {}

  /// Throws RequestError for a name that is not defined.
  Texture make(const Input& input, const TextureUse& use);

 private:
  Texture make_named(const std::string& name, const TextureUse& use);
  Texture make_source(const TextureDescription& texture, const TextureUse& use);

  const SceneDescription& description_;
  Assets& assets_;
  /// Saves asking the system, for every part, whether a file has changed.
  std::map<std::pair<std::string, bool>, ImagePtr> images_;
};

}  // namespace trama
