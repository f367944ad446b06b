#pragma once

#include "trama/texture/texture.h"

namespace trama {

/// Evaluates several textures at the same points. A node that they share, such as glTF's image of
/// occlusion, roughness and metalness, is filtered only once.
class TextureReader {
 public:
  /// `points` must outlive the reads that follow.
  void start(const TexturePoints& points);
  /// The result lasts until the next call.
  const RgbaBatch& read(const Texture& texture);

 private:
  const TexturePoints* points_ = nullptr;
  std::size_t used_ = 0;
  std::array<const TextureNode*, 4> nodes_{};
  std::array<RgbaBatch, 4> values_{};
  RgbaBatch result_{};
};

}  // namespace trama
