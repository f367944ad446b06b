#pragma once

#include "trama/capture/capture.h"
#include "trama/material/measured_material.h"

namespace trama {

/// A view on the horizon may come out a rounding below it, which ShadingPoints does not allow.
inline Vec3 view_vector(Direction view) { return max(unit_vector(view), {-1, -1, 1e-4F}); }

/// Photographs of a material, a pixel for each texel. The material must outlive it.
class MaterialCapture final : public Capture {
 public:
  /// At the directions of the capture that it was fitted to.
  explicit MaterialCapture(const MeasuredMaterial& material, ShadingOptions options = {});
  /// At the size and the shots of `info`.
  MaterialCapture(const Material& material, CaptureInfo info, ShadingOptions options = {});

  const CaptureInfo& info() const override { return info_; }
  Access access() const override { return Access::any_block; }
  void read(const SampleBlock& block, std::span<float> rgb) const override;

 private:
  const Material& material_;
  CaptureInfo info_;
  ShadingOptions options_;
};

/// The flat sample under one light and view, a pixel for each texel. `lod` is the level of detail,
/// where each whole step halves the resolution; the image keeps its size.
Image slice(const MeasuredMaterial& material, Direction light, Direction view,
            const ShadingOptions& options = {}, float lod = 0);

}  // namespace trama
