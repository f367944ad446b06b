#pragma once

#include "trama/material/edits/color_step.h"
#include "trama/material/edits/seam.h"

namespace trama {

/// A fitted material and a list of edits, which leave the fit as it is.
///
/// Shading takes three stages: the seam moves the point, the model shades it, and the colour steps
/// change the result. A mixture applies its colour steps itself, since lobes that were given a
/// colour of their own must bypass those that came earlier.
class EditedMaterial final : public MeasuredMaterial {
 public:
  /// `original` has no edits. Slow stages are taken from `previous`, if it has them.
  EditedMaterial(MeasuredMaterialPtr original, std::vector<Edit> edits,
                 const EditedMaterial* previous);

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override;
  void sample(const ShadingPoints& points, const Vec3Batch& random, Vec3Batch& lights,
              const ShadingOptions& options) const override;
  void pdf(const ShadingPoints& points, const Vec3Batch& lights, FloatBatch& pdfs,
           const ShadingOptions& options) const override;

  const MaterialInfo& info() const override { return info_; }
  ModelPointer model() const override { return model_->model(); }
  int component_count() const override { return model_->component_count(); }
  std::vector<Finding> describe() const override;
  void write(ChunkWriter& chunks) const override;

  const MeasuredMaterialPtr& original() const { return original_; }
  const std::vector<Edit>& edits() const { return edits_; }
  /// Null unless it was made seamless.
  const Seam* seam() const { return seam_.get(); }
  /// The owner of model().
  const MeasuredMaterialPtr& shared_model() const { return model_; }
  const std::vector<ColorStep>& color_steps() const { return steps_; }

 private:
  void edit_mixture(const SpmmMaterial& fitted);
  void edit_relief(const ReliefMaterial& fitted, const EditedMaterial* previous);
  void edit_colors();
  void edit_tile(const EditedMaterial* previous);
  ShadingPoints across_seam(const ShadingPoints& points) const;

  MeasuredMaterialPtr original_;
  std::vector<Edit> edits_;
  MaterialInfo info_;
  std::shared_ptr<const Seam> seam_;
  MeasuredMaterialPtr model_;
  std::vector<ColorStep> steps_;
  /// For a relief: the edits that are slow to apply, and their result.
  std::vector<Edit> shape_edits_;
  MeasuredMaterialPtr shaped_;
};

}  // namespace trama
