#pragma once

#include "trama/render/cpu/integrators/trace_context.h"

namespace trama::cpu {

/// What a ray sees when it hits no triangle: the environment or the background colour, darkened by
/// the shadows that fall on a shadow-catching floor.
class Backdrop {
 public:
  /// Sets `radiance` in `lanes`. `alpha` is null unless the rays come straight from the camera.
  void show(TraceContext& context, const RayBatch& batch, LaneSet lanes, RgbBatch& radiance,
            FloatBatch* alpha);

 private:
  Hits ground_;
};

}  // namespace trama::cpu
