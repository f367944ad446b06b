#pragma once

#include <string>
#include <vector>

#include "trama/core/progress.h"
#include "trama/render/renderer.h"

namespace trama {

/// Times are medians. A frame is all from setting the scene to its first sample in display bytes.
struct FrameTimes {
  struct Target {
    std::string name;
    double frame_ms = 0;
  };
  /// Each SIMD target of this machine, from the best to the scalar one.
  std::vector<Target> targets;
  /// The frame's own camera and shadow rays, in the same packets on the same threads, and nothing
  /// else. The camera's rays are computed, and the shadow rays are read from a record.
  double trace_only_ms = 0;
  std::uint64_t camera_rays = 0;
  std::uint64_t shadow_rays = 0;
  /// Of the pixels' centres.
  double measured_pixel_share = 0;
  int threads = 0;
};

/// Times the CPU renderer for about `seconds`. The measurements take turns, so that other work on
/// the machine slows them alike.
FrameTimes time_frames(const Scene& scene, double seconds, const Progress& progress = {});

/// The median time of the same frame on any renderer, after one that uploads and compiles.
double time_frame_ms(Renderer& renderer, const Scene& scene, double seconds,
                     const Progress& progress = {});

}  // namespace trama
