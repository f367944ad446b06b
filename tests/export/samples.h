#pragma once

#include "support/flat_sample.h"
#include "support/formula_material.h"
#include "trama/fit/fit.h"
#include "trama/material/surface/surface.h"
#include "trama/synth/virtual_capture.h"

namespace trama::test {

/// A plain surface that passes for a measured material, so that its true maps are known.
class KnownMaterial final : public FormulaMaterial {
 public:
  explicit KnownMaterial(const Surface& surface, int width = 8, int height = 8,
                         std::vector<Direction> views = bonn_directions())
      : FormulaMaterial({.width = width,
                         .height = height,
                         .source = "known",
                         .lights = bonn_directions(),
                         .views = std::move(views)}),
        sample_(flat_sample(make_surface(surface))) {}

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override {
    ShadingPoints moved = points;
    for (std::size_t i = 0; i < points.count; ++i) {
      moved.u[i] += rise * points.view.x[i] / points.view.z[i];
      moved.v[i] -= rise * points.view.y[i] / points.view.z[i];
    }
    sample_->evaluate(moved, lights, values, options);
  }

  /// How far above the plane the pattern floats, in tiles.
  float rise = 0;

 private:
  std::shared_ptr<const Material> sample_;
};

/// 16 x 16 texels, 40 mm wide.
inline std::shared_ptr<const VirtualCapture> small_corduroy() {
  return make_virtual_capture({.sample = VirtualSample::corduroy,
                               .resolution = 16,
                               .width_mm = 40,
                               .lights = some_bonn_directions(20),
                               .views = some_bonn_directions(8)});
}

}  // namespace trama::test
