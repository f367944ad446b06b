#pragma once

#include "trama/export/gltf/coordinates.h"
#include "trama/export/gltf/document.h"

namespace trama::gltf_export {

/// The vertices and triangles of parts that are drawn together.
class Primitive {
 public:
  struct Layout {
    std::size_t sets = 0;
    /// The set that the tangents follow, or -1 for no tangents.
    int tangent_set = -1;
    bool has_colors = false;
    friend auto operator<=>(const Layout&, const Layout&) = default;
  };

  explicit Primitive(Layout layout) : layout_(layout), uvs_(layout.sets) {}

  void add(const Geometry& geometry, const Part& part, const PartCoordinates& coordinates);
  /// Without its material.
  Json write(Document& document) const;

 private:
  Layout layout_;
  std::vector<float> positions_;
  std::vector<float> normals_;
  std::vector<float> tangents_;
  std::vector<float> colors_;
  std::vector<std::vector<float>> uvs_;
  std::vector<std::uint32_t> indices_;
};

}  // namespace trama::gltf_export
