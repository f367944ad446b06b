#pragma once

#include <span>

#include "trama/core/color.h"
#include "trama/core/simd/batch.h"
#include "trama/core/simd/simd.h"

namespace trama {

struct ShadingOptions {
  /// How many residual components to use. 0 is the lobes alone, and a negative number is all.
  int components = -1;
  SimdTarget simd;
};

/// A batch of points on a surface. Directions are unit vectors in each point's frame, where x
/// points to the sample's right (+u), y to its top (-v), and z along the normal. Entries from
/// `count` on must be finite and are otherwise ignored; results there are unspecified.
struct ShadingPoints {
  std::size_t count = 0;
  /// In tiles: (0, 0) is the sample's top left corner, and it repeats with a period of 1.
  FloatBatch u{};
  FloatBatch v{};
  /// The side of the patch that a point stands for, in tile widths. 0 asks for the finest detail.
  FloatBatch footprint{};
  /// Towards the viewer, with z > 0.
  Vec3Batch view{};
  /// Three numbers in [0, 1) with which a measured material picks one texel (x, y) of one level of
  /// detail (z). Over uniform numbers the mean is the trilinearly filtered value; 0.5 picks the
  /// nearest.
  Vec3Batch dither{};
};

/// How a surface answers light. It is immutable, and may be used from any number of threads.
///
/// A value is what a camera sees under a distant light that makes a white matte surface facing it
/// show 1. That is pi * BRDF * cos(theta of the light).
class Material {
 public:
  virtual ~Material() = default;

  /// Fills `values[i]` for the directions `lights[i]`, doing the work that does not depend on the
  /// light only once. A light with z <= 0 gives black at little cost, so pass zero for points in
  /// shadow.
  virtual void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                        std::span<RgbBatch> values, const ShadingOptions& options) const = 0;

  /// Draws a light direction for each point, from three uniform numbers in [0, 1). A direction
  /// with z <= 0 carries no light. The default follows the cosine.
  virtual void sample(const ShadingPoints& points, const Vec3Batch& random, Vec3Batch& lights,
                      const ShadingOptions& options) const;
  /// The pdf of sample() by solid angle, for directions above the surface.
  virtual void pdf(const ShadingPoints& points, const Vec3Batch& lights, FloatBatch& pdfs,
                   const ShadingOptions& options) const;
};

/// Cosine-weighted hemisphere sampling: a direction with the pdf z / pi, from two uniform numbers.
Vec3 cosine_direction(float u1, float u2);

}  // namespace trama
