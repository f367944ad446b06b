#pragma once

#include "trama/material/material.h"

namespace trama {

/// The numbers of a PlainMaterial at each point of a batch.
struct PlainInputs {
  RgbBatch base_color{};
  FloatBatch metalness{};
  FloatBatch roughness{};
  FloatBatch specular{};
  RgbBatch specular_color{};
  RgbBatch sheen_color{};
  FloatBatch sheen_roughness{};
  FloatBatch anisotropy{};
  float ior = 1.5F;
  /// False promises that a lobe is black, and then its inputs are not read.
  bool has_gloss = true;
  bool has_sheen = true;
};

/// The plain material at a batch of points, for one view of each. Directions are in a frame whose x
/// is the direction of anisotropy.
///
/// The lobes are glTF's. They are layered by their albedos for the view, and the gloss is raised
/// by the light that bounces between microfacets (Turquin 2019), so that white reflects all light.
struct PlainBrdf final : Material {
  std::size_t count = 0;
  SimdTarget simd;
  bool has_gloss = false;
  bool has_sheen = false;
  Vec3Batch view{};
  RgbBatch diffuse{};
  /// The gloss's reflectance head-on and at grazing angles. Zero where it is a mirror.
  RgbBatch f0{};
  RgbBatch f90{};
  FloatBatch roughness{};
  FloatBatch alpha_x{};
  FloatBatch alpha_y{};
  RgbBatch sheen{};
  FloatBatch sheen_roughness{};
  /// The shares of light that go into the diffuse and sheen lobes, the gloss, and a perfect mirror.
  RgbBatch broad_albedo{};
  RgbBatch gloss_albedo{};
  RgbBatch mirror_albedo{};
  bool has_mirror = false;
  /// How often sampling follows the gloss instead of the cosine.
  FloatBatch gloss_chance{};

  void prepare(const PlainInputs& inputs, const ShadingPoints& points, SimdTarget target);
  /// These answer for the points that were prepared, and ignore `points` and `options`.
  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override;
  void sample(const ShadingPoints& points, const Vec3Batch& random, Vec3Batch& lights,
              const ShadingOptions& options) const override;
  void pdf(const ShadingPoints& points, const Vec3Batch& lights, FloatBatch& pdfs,
           const ShadingOptions& options) const override;
};

}  // namespace trama
