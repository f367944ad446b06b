#pragma once

#include "trama/material/surface/surface.h"
#include "trama/material/surface/surface_layer.h"
#include "trama/texture/evaluate.h"

namespace trama {

/// A surface at a batch of points, flattened into the materials that show there.
class SurfaceLayers {
 public:
  /// Reads all textures. `points` must outlive the use of the layers.
  void collect(const Surface& surface, const TexturePoints& points, const Vec3Batch& view,
               SimdTarget simd);

  std::span<const SurfaceLayer> layers() const { return {layers_.data(), used_}; }
  /// Whether one layer covers all points alone.
  bool is_single() const { return used_ == 1 && !is_mixed_; }
  /// Null where nothing emits.
  const RgbBatch* emission() const { return emits_ ? &emission_ : nullptr; }

 private:
  /// What a surface hands down to those that it mixes.
  struct Inherited {
    Vec3Batch normal;
    FloatBatch weight;
    FloatBatch occlusion;
  };

  void visit(const Surface& surface, Inherited& inherited);
  void visit_mix(const SurfaceMix& mixed, const Inherited& inherited);
  void add_plain(const PlainMaterial& plain, const Inherited& inherited);
  void add_mapped(const MappedMaterial& mapped, const Inherited& inherited);
  SurfaceLayer& add_layer(const Material* material, const Inherited& inherited);
  void read(const Texture& texture, FloatBatch& values);
  void read(const Texture& texture, RgbBatch& values);

  RgbBatch emission_{};
  PlainInputs inputs_;
  TextureReader reader_;
  std::vector<SurfaceLayer> layers_;
  std::size_t used_ = 0;
  const TexturePoints* points_ = nullptr;
  const Vec3Batch* view_ = nullptr;
  SimdTarget simd_;
  bool is_mixed_ = false;
  bool emits_ = false;
};

}  // namespace trama
