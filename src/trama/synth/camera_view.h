#pragma once

#include <span>

#include "trama/core/simd/batch.h"
#include "trama/synth/parallel_rays.h"

namespace trama::synth {

/// What a camera sees of a surface from one direction, ready to be lit from any other.
struct CameraView {
  /// The surface points behind a batch of sub-pixel samples.
  struct SurfacePoints {
    Batch<std::int32_t> point;
    Vec3Batch normal;
    /// Along the grain, at right angles to the normal.
    Vec3Batch tangent;
    RgbBatch diffuse;
    FloatBatch specular;
    /// The inverses of Ward's alphas.
    FloatBatch sharpness_along;
    FloatBatch sharpness_across;
    /// How much light arrives by way of the surroundings.
    FloatBatch bounce;
  };

  Vec3 direction;
  float sheen = 0;
  std::size_t samples_per_pixel = 0;
  /// [batch of pixels][sample]
  std::vector<SurfacePoints> points;
};

/// A surface with all that does not depend on the directions.
class Specimen {
 public:
  /// The surface's size is a multiple of `resolution`, the side of the photographs.
  Specimen(MicroSurface surface, int resolution);

  const MicroSurface& surface() const { return surface_; }
  CameraView look_from(Vec3 view) const;
  Bytes lit_shares(Vec3 light) const { return rays_.lit_shares(light, surface_.penumbra); }

 private:
  struct Point {
    Vec3 normal;
    Vec3 tangent;
    float bounce = 0;
  };

  MicroSurface surface_;
  int resolution_;
  ParallelRays rays_;
  std::vector<Point> points_;
};

/// Fills `rgb`, as [channel][pixel], for the pixels from `first` on.
void photograph(const CameraView& view, Vec3 light, ByteView lit_shares, std::size_t first,
                std::span<float> rgb);

}  // namespace trama::synth
