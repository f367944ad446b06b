#pragma once

#include "trama/material/surface/surface.h"
#include "trama/texture/environment.h"

namespace trama {

/// Shades batches of points of any Surface. prepare() reads the textures, once, and the other
/// calls answer for those points. Keep one for each thread: it allocates only when it first meets a
/// surface with more layers.
///
/// Directions are unit vectors in the scene's space, away from the surface. Values are those of
/// Material: pi * BRDF * cosine.
class SurfaceShader {
 public:
  SurfaceShader();
  ~SurfaceShader();
  SurfaceShader(SurfaceShader&&) noexcept;
  SurfaceShader& operator=(SurfaceShader&&) noexcept;

  /// `surface` and `points` must outlive the calls that follow.
  void prepare(const Surface& surface, const TexturePoints& points, const Vec3Batch& view,
               const ShadingOptions& options);

  /// As Material::evaluate(). Pass a zero direction for points in shadow.
  void evaluate(std::span<const Vec3Batch> lights, std::span<RgbBatch> values);
  /// As Material::sample() and pdf(). A zero direction, or one below the surface, carries no light.
  void sample(const Vec3Batch& random, Vec3Batch& lights);
  void pdf(const Vec3Batch& lights, FloatBatch& pdfs);

  /// What is reflected as by a perfect mirror, and from where. False if nothing is.
  bool mirror(RgbBatch& reflectance, Vec3Batch& directions);
  /// False if there is none.
  bool emission(RgbBatch& radiance) const;

  /// The environment's light that goes to the viewer, without noise or shadows, and without the
  /// part that mirror() gives. Plain materials read the prefiltered maps, and others are lit by
  /// `lights`, which come from extract_lights(). Surface::occlusion is included.
  void reflect(const Environment& environment, std::span<const DistantLight> lights,
               RgbBatch& radiance);

  /// What the surface shows under white light from all around, roughly: for light maps and bounces.
  void albedo(RgbBatch& colors);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace trama
