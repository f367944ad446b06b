#include "support/flat_sample.h"
#include "support/formula_material.h"

#include "trama/material/surface/surface_shader.h"

namespace trama::test {
namespace {

/// The unit square of the plane z = 0, where the scene's space is the material's frame.
class FlatSample final : public FormulaMaterial {
 public:
  explicit FlatSample(SurfacePtr surface) : surface_(std::move(surface)) {}

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override {
    Prepared(*surface_, points, options).shader.evaluate(lights, values);
    // A bumped surface would catch light from below the plane.
    for (std::size_t k = 0; k < lights.size(); ++k) {
      for (std::size_t i = 0; i < points.count; ++i) {
        if (lights[k].z[i] <= 0) values[k].set(i, {});
      }
    }
  }

  void sample(const ShadingPoints& points, const Vec3Batch& random, Vec3Batch& lights,
              const ShadingOptions& options) const override {
    Prepared(*surface_, points, options).shader.sample(random, lights);
  }

  void pdf(const ShadingPoints& points, const Vec3Batch& lights, FloatBatch& pdfs,
           const ShadingOptions& options) const override {
    Prepared(*surface_, points, options).shader.pdf(lights, pdfs);
  }

 private:
  struct Prepared {
    TexturePoints flat;
    SurfaceShader shader;

    Prepared(const Surface& surface, const ShadingPoints& points, const ShadingOptions& options)
        : flat{.count = points.count,
               .uv = {points.u, points.v},
               .dither = points.dither,
               .simd = options.simd} {
      flat.normal.fill({0, 0, 1});
      flat.uv.u_gradient.fill({1, 0, 0});
      flat.uv.v_gradient.fill({0, -1, 0});
      flat.step_x.x = flat.step_y.y = points.footprint;
      for (std::size_t i = 0; i < batch_size; ++i) {
        flat.position.set(i, {points.u[i] - 0.5F, 0.5F - points.v[i], 0});
      }
      shader.prepare(surface, flat, points.view, options);
    }
  };

  SurfacePtr surface_;
};

}  // namespace

MeasuredMaterialPtr flat_sample(SurfacePtr surface) {
  return std::make_shared<const FlatSample>(std::move(surface));
}

}  // namespace trama::test
