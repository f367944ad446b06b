#pragma once

#include <functional>

#include "trama/export/gltf/coordinates.h"
#include "trama/export/gltf/document.h"
#include "trama/material/surface/surface.h"

namespace trama::gltf_export {

struct WrittenMaterial {
  int index = 0;
  /// The set of coordinates that its tangents follow, or -1 if it needs none.
  int tangent_set = -1;
};

/// Writes surfaces as glTF's materials. Equal materials and images are written once.
class MaterialWriter {
 public:
  using Placer = std::function<UvPlace(const Mapping&)>;

  explicit MaterialWriter(Document& document) : document_(document) {}

  /// The surface must be expressible.
  WrittenMaterial write(const Surface& surface, const std::string& name, const Placer& placer);

 private:
  enum class Content { color, numbers, anisotropy };
  /// Where a channel of a new image comes from: red, green, blue, alpha or luminance of another.
  /// Without one it is 1.
  using Source = std::pair<std::shared_ptr<const ImagePyramid>, int>;
  using Recipe = std::pair<Content, std::array<Source, 4>>;

  /// Sets `owner[key]` to a texture of these channels, unless all are null or constant.
  void set_texture(Json& owner, const std::string& key, Content content,
                   const std::array<const Texture*, 4>& channels);
  Json texture_info(const ImageTexture& layout, const Recipe& recipe);
  int image(const Recipe& recipe);
  void write_plain(const PlainMaterial& plain, const Texture& occlusion, Json& material);
  void write_extensions(const PlainMaterial& plain, Json& material);

  Document& document_;
  const Placer* placer_ = nullptr;
  std::map<Recipe, int> images_;
};

}  // namespace trama::gltf_export
