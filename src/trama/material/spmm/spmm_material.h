#pragma once

#include "trama/material/edits/color_step.h"
#include "trama/material/factors/factor_table.h"
#include "trama/material/measured_material.h"
#include "trama/material/spmm/mixture.h"

namespace trama {

class ChunkReader;

/// What a fit found, shared by all edited versions of a mixture material.
struct SpmmData {
  /// The payloads of the LOBE and FACT chunks.
  SpmmData(MaterialInfo material_info, ByteReader lobe_chunk, ByteReader factor_chunk);

  MaterialInfo info;
  Bytes stored_lobes;
  Bytes stored_factors;
  Mixture mixture;
  /// The residual. The extra bytes of each texel are its record in the mixture.
  FactorTable table;
  /// Lobes are evaluated no closer to the horizon than this cosine, since nothing was measured
  /// there. Beyond it, the value falls to zero with the light's cosine.
  float min_cosine;
};

/// A lobe as edited, for the texels of some clusters.
struct EditedLobe {
  /// Its place in the dictionary, and so among a texel's weights.
  int slot = 0;
  /// Bit c is set if it applies to cluster c.
  std::uint32_t clusters = ~0U;
  Lobe lobe;
  /// Whether `lobe` differs from the dictionary's.
  bool reshaped = false;
  /// Its colour is `own_color` times the texel's, plus `paint` times the luminance of that. Paint
  /// bypasses the colour steps.
  float own_color = 1;
  Rgb paint;
};

/// The sparse parametric mixture (Wu, Dorsey and Rushmeier 2011): a few lobes for each texel, and
/// a PCA residual that is added to their sRGB-encoded sum. With edited lobes, the value is scaled
/// as their sum is, so that the residual follows the edit.
class SpmmMaterial final : public MeasuredMaterial {
 public:
  /// `edited` is empty, or covers each lobe of each cluster once, in the order of the slots.
  explicit SpmmMaterial(std::shared_ptr<const SpmmData> data, std::vector<EditedLobe> edited = {},
                        std::vector<ColorStep> color_steps = {});
  static MeasuredMaterialPtr read(const ChunkReader& chunks, MaterialInfo info);

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override;
  /// Follows each texel's glossy lobes, and the cosine for the rest.
  void sample(const ShadingPoints& points, const Vec3Batch& random, Vec3Batch& lights,
              const ShadingOptions& options) const override;
  void pdf(const ShadingPoints& points, const Vec3Batch& lights, FloatBatch& pdfs,
           const ShadingOptions& options) const override;

  const MaterialInfo& info() const override { return data_->info; }
  ModelPointer model() const override { return this; }
  int component_count() const override { return data_->table.component_count(); }
  std::vector<Finding> describe() const override;
  /// Writes what was fitted. Edits are stored as their list.
  void write(ChunkWriter& chunks) const override;

  const std::shared_ptr<const SpmmData>& data() const { return data_; }
  const std::vector<ColorStep>& color_steps() const { return color_steps_; }
  bool is_edited() const { return is_edited_; }
  /// The dictionary itself, if nothing is edited.
  const std::vector<EditedLobe>& lobes() const { return lobes_; }
  /// lobe_albedo() of each of those.
  const std::vector<float>& albedos() const { return albedos_; }

 private:
  std::shared_ptr<const SpmmData> data_;
  std::vector<ColorStep> color_steps_;
  bool is_edited_;
  std::vector<EditedLobe> lobes_;
  std::vector<float> albedos_;
};

}  // namespace trama
